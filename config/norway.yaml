# The floodGAM study: Barna, Engeland, Kneib, Thorarinsdottir and Xu, "Regional median flood estimation
# with generalized additive models: model selection across durations". Predictors follow its table 2;
# the folds and the XGBoost settings are the authors'.
name: norway
dataset: norway
maxima: dataset:maxima.csv
catchments: dataset:catchments.csv
durations: [1, 6, 12, 18, 24, 36, 48]
priors: paper
qdf:
  models: []  # they are no part of this paper; see norway-qdf

regional:
  folds: dataset:folds.csv
  sites: dataset:ungauged.csv  # they have only the seven descriptors of gam
  coordinates: [X_utm, Y_utm]
  auto_log: false
  # The paper uses no position as a descriptor.
  exclude: [X_long, Y_lat, X_G_Long, Y_G_Lat, X_G_UTM, Y_G_UTM]
  # Mid, south and west Norway, by the number of the river basin (Hegdahl et al. 2019).
  regions: {column: RN, groups: {west: [17-189, 307, 308]}, rest: east}
  seasons:
    summer: {months: April-July, maxima: "dataset:summer.csv"}
    winter: {months: August-March, maxima: "dataset:winter.csv"}
  selection:
    run: true
    by_duration:
      1: {min_child_weight: 3, subsample: 0.5, eta: 0.055, rounds: 324}
      6: {min_child_weight: 3, subsample: 0.5, eta: 0.1, rounds: 282}
      12: {min_child_weight: 7, subsample: 0.625, eta: 0.055, rounds: 439}
      18: {min_child_weight: 5, subsample: 0.625, eta: 0.055, rounds: 329}
      24: {min_child_weight: 1, subsample: 0.625, eta: 0.0325, rounds: 675}
      36: {min_child_weight: 1, subsample: 0.875, eta: 0.0775, rounds: 389}
      48: {min_child_weight: 5, subsample: 0.5, eta: 0.055, rounds: 333}
  gam:
    predictors: [Q_N, A_LE, A_P, H_F, log1p(R_G_1085), W_Apr, P_Sep]
    basis_sizes: {W_Apr: 3, P_Sep: 3}
  loglinear:
    predictors: [cbrt(Q_N), sqrt(R_L), A_LE, square(T_Feb), cube(T_Mar), sqrt(W_Mai)]
  prt:  # Barna (2024), paper III
    beta_predictors: [Q_N, log1p(R_G_1085), P_Sep]
    xi_predictors: [A_LE, log1p(R_G_1085), W_Apr]
  hierarchical:
    priors: default
    predictors: [log(Q_N), sqrt(A_LE), log(A_P), H_F, log1p(R_G_1085), W_Apr, P_Sep]
  xgboost:
    predictors: all
    by_duration:
      1: {max_depth: 5, min_child_weight: 7, subsample: 0.425, eta: 0.01, rounds: 999}
      6: {max_depth: 2, min_child_weight: 5, subsample: 0.425, eta: 0.055, rounds: 428}
      12: {max_depth: 7, min_child_weight: 5, subsample: 0.425, eta: 0.01, rounds: 874}
      18: {max_depth: 5, min_child_weight: 5, subsample: 0.425, eta: 0.01, rounds: 999}
      24: {max_depth: 6, min_child_weight: 3, subsample: 0.425, eta: 0.01, rounds: 985}
      36: {max_depth: 5, min_child_weight: 5, subsample: 0.425, eta: 0.01, rounds: 945}
      48: {max_depth: 7, min_child_weight: 5, subsample: 0.425, eta: 0.01, rounds: 865}

report:
  title: Floods in Norway at seven durations
  description: >-
    The floodGAM study of Barna et al., on annual maxima from the Norwegian Water Resources and
    Energy Directorate (NVE).
  comparison_note: >-
    The additive model is the paper's floodGAM, and the log-linear model is NVE's RFFA_2018.
    The authors gave XGBoost the
    descriptor QD_fgp, which is derived from flood records and so unknown at an ungauged site; it is
    left out here. They also tuned XGBoost on all stations. Those settings are kept for comparison,
    so its scores are a little optimistic. The predictors of the regressions were also chosen
    with these stations in view. The ensemble weighs all descriptors within each fold, but gives 40% of
    its weight to those two regressions.
