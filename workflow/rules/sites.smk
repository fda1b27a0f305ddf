"""Analyses of one catchment at a time, from files of its own."""


from floodfreq.simulation.settings import SimulationSettings


if simulation := plan.study.simulation:
    usual_work = SimulationSettings.years * SimulationSettings.resamples

    rule simulate:
        input:
            provenance="work/provenance",
            user_files=user_files("simulate"),
        output:
            simulated_curves="work/simulate/{site}.simulated_curves.parquet",
            simulation_facts="work/simulate/{site}.simulation_facts.parquet",
            flood_events="work/simulate/{site}.flood_events.parquet",
            storm_models="work/simulate/{site}.storm_models.parquet",
            reservoir_parameters="work/simulate/{site}.reservoir_parameters.parquet",
            calibration_events="work/simulate/{site}.calibration_events.parquet",
            flood_conditions="work/simulate/{site}.flood_conditions.parquet",
            sensitivity="work/simulate/{site}.sensitivity.parquet",
            method_comparison="work/simulate/{site}.method_comparison.parquet",
            method_scores="work/simulate/{site}.method_scores.parquet",
            hourly_floods="work/simulate/{site}.hourly_floods.parquet",
            storm_checks="work/simulate/{site}.storm_checks.parquet",
            reservoir_identification="work/simulate/{site}.reservoir_identification.parquet",
            screening="work/simulate/{site}.screening.parquet",
            curves="work/simulate/{site}.curves.parquet",
            simulated_hydrographs="work/simulate/{site}.simulated_hydrographs.parquet",
        log:
            "logs/simulate/{site}.log",
        benchmark:
            "work/benchmarks/simulate/{site}.tsv"
        threads: 2 if len(plan.batches) < 2 and not plan.regional.models else 1
        priority: LONGEST
        resources:
            **needs(mem_mb=1500, minutes=20, workload=simulation.years * simulation.resamples / usual_work),
        params:
            **step_params("simulate"),
        script:
            "../../scripts/step.py"


if plan.study.bivariate:

    rule bivariate:
        input:
            provenance="work/provenance",
            user_files=user_files("bivariate"),
        output:
            seasonal_events="work/bivariate/{site}.seasonal_events.parquet",
            event_hydrographs="work/bivariate/{site}.event_hydrographs.parquet",
            event_tests="work/bivariate/{site}.event_tests.parquet",
            event_margins="work/bivariate/{site}.event_margins.parquet",
            margin_plots="work/bivariate/{site}.margin_plots.parquet",
            pair_dependence="work/bivariate/{site}.pair_dependence.parquet",
            chi_curves="work/bivariate/{site}.chi_curves.parquet",
            bivariate_fits="work/bivariate/{site}.bivariate_fits.parquet",
            joint_probabilities="work/bivariate/{site}.joint_probabilities.parquet",
            joint_return_periods="work/bivariate/{site}.joint_return_periods.parquet",
            design_pairs="work/bivariate/{site}.design_pairs.parquet",
            joint_contours="work/bivariate/{site}.joint_contours.parquet",
            screening="work/bivariate/{site}.screening.parquet",
        log:
            "logs/bivariate/{site}.log",
        benchmark:
            "work/benchmarks/bivariate/{site}.tsv"
        threads: 2 if len(plan.stage_sites["bivariate"]) + len(plan.batches) < 3 and not plan.regional.models else 1
        priority: LONGEST
        resources:
            **needs(mem_mb=1000, minutes=10, workload=plan.study.bivariate.bootstrap_samples / 2000),
        params:
            **step_params("bivariate"),
        script:
            "../../scripts/step.py"
