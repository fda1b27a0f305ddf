"""The files of a built-in data set: downloaded, verified, and rewritten as the plain files that any study uses."""

pins = plan.dataset.pins if plan.dataset else []


if pins:

    rule fetch:
        input:
            provenance="work/provenance",
        output:
            [f"work/pinned/{pin.file}" for pin in pins],
        log:
            "logs/fetch.log",
        benchmark:
            "work/benchmarks/fetch.tsv"
        resources:
            **needs(minutes=30),
        # Compute nodes often have no network.
        localrule: True
        params:
            dataset=plan.dataset.name,
            checksums=[pin.sha256 for pin in pins],
            edition=jobs.edition("fetch"),
        script:
            "../../scripts/fetch.py"


if plan.dataset:

    rule prepare_data:
        input:
            provenance="work/provenance",
            pinned=[f"work/pinned/{pin.file}" for pin in pins],
        output:
            [f"work/data/{name}" for name in plan.dataset.provides],
        log:
            "logs/prepare_data.log",
        benchmark:
            "work/benchmarks/prepare_data.tsv"
        resources:
            **needs(),
        params:
            dataset=plan.dataset.name,
            edition=jobs.edition("prepare_data"),
        script:
            "../../scripts/prepare_data.py"
