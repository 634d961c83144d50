# No file of certificates/ is an output, because Snakemake removes outputs before a job and after a failure.
# The parameter `now` makes both rules run whenever they are asked for.
WORDS = command_line.of_this_process().words


rule archive:
    """Audit and store the default group, any group named beside this target, and whatever else was proved before."""
    input:
        lambda w: agenda.certificates(
            name for group in ("default", *WORDS) for name in agenda.groups.get(group, [])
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
        **request(lambda w: for_audit(agenda.proved().values())),
    conda:
        ENVIRONMENT
    shell:
        "python -m bridgewaves.workflow archive 2>> {log} | tee -a {log}"


rule audit:
    """Recompute every stored certificate, and check the archive against theorems.yaml."""
    input:
        lambda w: rules.archive.output if "archive" in WORDS else [],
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
        **request(lambda w: for_audit(agenda.archived())),
    conda:
        ENVIRONMENT
    shell:
        '(cd "$BRIDGEWAVES_HOME" && bridgewaves audit) 2>&1 | tee {log}'
