"""The files of a built-in data set."""

from floodfreq.study.datasets.registry import DATA_FOLDER, PINNED_FOLDER

pins = plan.dataset.pins if plan.dataset else []
pinned = [f"{PINNED_FOLDER}/{pin.file}" for pin in pins]


if step := steps.get("fetch"):

    rule fetch:
        input:
            **step.input,
        output:
            pinned,
        log:
            step.log,
        benchmark:
            step.benchmark
        # Compute nodes often have no network.
        localrule: True
        priority: step.priority
        resources:
            **step.resources,
        params:
            **step.params,
            checksums=[pin.sha256 for pin in pins],
        script:
            "../../scripts/fetch.py"


if step := steps.get("prepare_data"):

    rule prepare_data:
        input:
            **step.input,
            pinned=pinned,
        output:
            [f"{DATA_FOLDER}/{name}" for name in plan.dataset.provides],
        log:
            step.log,
        benchmark:
            step.benchmark
        priority: step.priority
        resources:
            **step.resources,
        params:
            **step.params,
        script:
            "../../scripts/prepare_data.py"
