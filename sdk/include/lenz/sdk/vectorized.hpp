#pragma once

/// Before a hot function: compiles it for wider vector instructions too, of which the processor's are chosen at load
/// time.
#ifdef __x86_64__
#define LENZ_VECTORIZED [[gnu::target_clones("default", "fma", "avx512f")]]
#else
#define LENZ_VECTORIZED
#endif
