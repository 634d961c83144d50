# Stored certificates -> the second implementation -> one table. These rules call only certificates/check.py.


include: "check_jobs.smk"


rule check_piece:
    """Check one stored wave, or one piece of a curve with its join. The record holds the outcome, whatever it is."""
    output:
        CHECK_RECORD,
    params:
        checker=lambda w: CHECKER,
        file=stored_file,
        content=lambda w: digest_of(stored_file(w)),
        code=checker_digest,
    wildcard_constraints:
        stem="[^/]+",
        piece="[0-9]+",
    log:
        "results/logs/check/{stem}/{piece}.log",
    benchmark:
        "results/benchmarks/check/{stem}/{piece}.tsv"
    threads: 1
    resources:
        **request(CHECK_COST),
    conda:
        ENVIRONMENT
    shell:
        "python {params.checker:q} --strict --piece {wildcards.piece} --record {output:q} {params.file:q} > {log:q} 2>&1"


rule check:
    """Tabulate the records. The table is the log, so that it stays if a certificate is not confirmed."""
    input:
        check_records,
    output:
        touch(layout.done("check")),
    params:
        checker=lambda w: CHECKER,
        left_out=", ".join(LEFT_OUT),
        now=time.time(),
    log:
        "results/summaries/check.md",
    benchmark:
        layout.benchmark("check")
    localrule: True
    threads: 1
    resources:
        **request(REPORT_COST),
    conda:
        ENVIRONMENT
    shell:
        "(echo Left out: {params.left_out}.; echo; python {params.checker:q} --table {input:q}) 2>&1 | tee {log:q}"
