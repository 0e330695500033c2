% One row of the tank benchmark in EIDORS: eidors_tank(folder of EIDORS, case.mat, work). Prints a line of JSON.
% The time leaves out starting Octave and EIDORS, and loading the mesh.
function eidors_tank(home, file, work)
    given = load(file);
    run(fullfile(home, 'startup.m'));
    eidors_msg('log_level', 0);
    model = forward_model(given);
    inverse = eidors_obj('inv_model', 'tank', 'fwd_model', model, 'RtR_prior', @prior_laplace);
    inverse.jacobian_bkgnd.value = 1;
    inverse.hyperparameter.value = 0.01;

    start = tic;
    switch work
        case 'jacobian'
            image = mk_image(model, 1);
            fwd_solve(image);
            calc_jacobian(image);
        case 'one-step'
            inverse.reconst_type = 'difference';
            inverse.solve = @inv_solve_diff_GN_one_step;
            image = inv_solve(inverse, given.water(:), given.target(:));
            image.elem_data += 1;
        case 'gauss-newton'
            inverse.reconst_type = 'absolute';
            inverse.solve = @inv_solve_gn;
            inverse.inv_solve_gn = struct('max_iterations', 5, 'verbose', 0);
            image = inv_solve(inverse, given.target(:));
    end
    seconds = toc(start);
    measured = merge(strcmp(work, 'jacobian'), given.water(:), given.target(:));
    misfit = norm(fwd_solve(mk_image(model, image.elem_data)).meas - measured) / norm(measured);
    printf('\n{"seconds": %g, "misfit": %g}\n', seconds, misfit);
end

function model = forward_model(given)
    model = eidors_obj('fwd_model', 'tank', 'nodes', given.nodes, 'elems', double(given.cells) + 1);
    model.boundary = find_boundary(model.elems);
    model.gnd_node = 1;
    model.solve = @fwd_solve_1st_order;
    model.system_mat = @system_mat_1st_order;
    model.jacobian = @jacobian_adjoint;
    model.normalize_measurements = 0;
    count = max(given.electrodes);
    for k = 1:count
        model.electrode(k) = struct('nodes', find(given.electrodes == k), 'z_contact', 0.01);
    end
    poles = speye(count);
    for k = 1:count
        rows = given.channels(given.channels(:, 1) == k, :);
        model.stimulation(k) = struct('stimulation', 'Amp', 'stim_pattern', poles(:, k) - poles(:, rows(1, 2)), ...
                                      'meas_pattern', poles(rows(:, 3), :) - poles(rows(:, 4), :));
    end
end
