// Libraries that cannot be used, one for each macro. With none, it is no plugin at all.

#if defined(OTHER_ABI)
// Only the first number is common to all versions of Lenz.
extern "C" const unsigned lenz_plugin = 999; // NOLINT(readability-identifier-naming): the loader looks for this name.
#elif defined(MISSING_SYMBOL) || defined(MISSING_DEPENDENCY)
extern "C" const unsigned somethingElse;
extern "C" unsigned useIt() { return somethingElse; }
#elif defined(THROWS_WHEN_LOADED)
const int never = []() -> int { throw 42; }(); // NOLINT(bugprone-std-exception-baseclass): that is the fault.
#else
extern "C" const unsigned somethingElse = 1;
#endif
