# No file of certificates/ is an output, because Snakemake removes outputs before a job and after a failure.
# The parameter `now` makes both rules run whenever they are asked for.


rule archive:
    """Audit and store the default group, any group named beside this target, and whatever else was proved before."""
    input:
        lambda w: plan.certificates(
            name for group in ("default", *sorted(workflow.dag_settings.targets)) for name in plan.groups.get(group, [])
        ),
    output:
        touch(layout.done("archive")),
    params:
        now=time.time(),
    log:
        layout.log("archive"),
    benchmark:
        layout.benchmark("archive")
    threads: 4
    resources:
        mem_mb=lambda w: for_audit(plan.entries.values()).mem_mb,
        runtime=lambda w: 2 * for_audit(plan.entries.values()).minutes,
    conda:
        ENVIRONMENT
    shell:
        "python -m bridgewaves.workflow archive 2>> {log} | tee -a {log}"


rule audit:
    """Recompute every stored certificate, and check the archive against theorems.yaml."""
    input:
        lambda w: rules.archive.output if "archive" in workflow.dag_settings.targets else [],
    output:
        touch(layout.done("audit")),
    params:
        now=time.time(),
    log:
        layout.log("audit"),
    benchmark:
        layout.benchmark("audit")
    threads: 4
    resources:
        mem_mb=lambda w: for_audit(plan.entries.values()).mem_mb,
        runtime=lambda w: for_audit(plan.entries.values()).minutes,
    conda:
        ENVIRONMENT
    shell:
        "bridgewaves audit 2>&1 | tee {log}"
