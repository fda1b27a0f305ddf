"""Every step that reads only other steps' outputs and its own site's files, and so needs no rule of its own."""

with_own_rule = {rule.name for rule in workflow.rules}

for name, step in steps.items():
    if name not in with_own_rule:

        rule:
            name:
                name
            input:
                **step.input,
            output:
                **step.output,
            log:
                step.log,
            benchmark:
                step.benchmark
            threads: step.threads
            priority: step.priority
            resources:
                **step.resources,
            params:
                **step.params,
                script=step.script,
            script:
                "../../scripts/{params.script}.py"
