"""The files of a built-in data set."""

if plan.dataset:
    pinned = [f"{folder.PINNED}/{pin.file}" for pin in plan.dataset.pins]

    if pinned:

        rule fetch:
            input:
                folder.PROVENANCE,
            output:
                pinned,
            log:
                "logs/fetch.log",
            benchmark:
                "work/benchmarks/fetch.tsv"
            # Compute nodes often have no network.
            localrule: True
            resources:
                **needs("fetch"),
            params:
                dataset=study.dataset,
                checksums=[pin.sha256 for pin in plan.dataset.pins],
            script:
                "../../scripts/fetch.py"

    rule prepare_data:
        input:
            folder.PROVENANCE,
            pinned,
        output:
            [f"{folder.DATA}/{name}" for name in plan.dataset.provides],
        log:
            "logs/prepare_data.log",
        benchmark:
            "work/benchmarks/prepare_data.tsv"
        resources:
            **needs("prepare_data"),
        params:
            dataset=study.dataset,
            code=code_digest(),
        script:
            "../../scripts/prepare_data.py"
