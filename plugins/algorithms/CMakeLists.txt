lenz_add_plugin(curves SOURCES curves/algorithm.cpp curves/canvas.cpp curves/fitter.cpp curves/insertion.cpp
    curves/loop.cpp curves/painting.cpp curves/prior.cpp curves/search.cpp curves/seeds.cpp curves/surgery.cpp)
lenz_add_plugin(descent SOURCES descent/descent.cpp descent/lbfgs.cpp descent/newton_cg.cpp descent/nonlinear_cg.cpp
    descent/nonlinear_landweber.cpp descent/plugin.cpp)
lenz_add_plugin(gauss_newton SOURCES
    gauss_newton/iteration.cpp gauss_newton/plugin.cpp gauss_newton/primal_dual.cpp gauss_newton/reweighted.cpp)
lenz_add_plugin(grid_search SOURCES grid_search.cpp)
lenz_add_plugin(level_set SOURCES level_set/algorithm.cpp level_set/band.cpp level_set/descent.cpp level_set/moves.cpp
    level_set/nucleation.cpp level_set/partition.cpp level_set/prior.cpp level_set/reinitialization.cpp level_set/seed.cpp
    level_set/splits.cpp level_set/support.cpp level_set/unexplained.cpp)
lenz_add_plugin(levenberg_marquardt SOURCES levenberg_marquardt/algorithm.cpp
    levenberg_marquardt/bounded_least_squares.cpp levenberg_marquardt/linearization.cpp)
lenz_add_plugin(linear_imaging SOURCES linear/back_projection.cpp linear/cgls.cpp linear/greit.cpp linear/imaging.cpp
    linear/landweber.cpp linear/plugin.cpp linear/steepest_descent.cpp linear/tsvd.cpp)
lenz_add_plugin(monotonicity SOURCES monotonicity/algorithm.cpp monotonicity/bounds.cpp monotonicity/errors.cpp
    monotonicity/estimator.cpp monotonicity/findings.cpp monotonicity/posterior.cpp monotonicity/tempering.cpp)
lenz_add_plugin(one_step SOURCES one_step.cpp)
lenz_add_plugin(threshold SOURCES threshold.cpp)
