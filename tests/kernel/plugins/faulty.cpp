// A library that is no plugin or, with OTHER_ABI, one from another version of Lenz. Only the first number is common to
// all versions.

#ifdef OTHER_ABI
extern "C" const unsigned lenz_plugin = 999; // NOLINT(readability-identifier-naming): the loader looks for this name.
#else
extern "C" const unsigned somethingElse = 1;
#endif
