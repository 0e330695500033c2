#pragma once

namespace lenz {

/// Lets components run programs that a pipeline names. It is off until the host turns it on, as `lenz --allow-programs`
/// does: nothing in a pipeline can.
void allowPrograms(bool allowed);
[[nodiscard]] bool programsAllowed();

} // namespace lenz
