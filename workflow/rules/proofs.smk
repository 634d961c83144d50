# Entry -> wave -> proof -> certificate. The parameters are hashes: a job is rerun when its entry or its code changes.


ruleorder: join > prove


rule search:
    """Find the wave: a guess, Newton's method and continuation."""
    output:
        layout.WAVE,
    params:
        entry=lambda w: fingerprints.of_entry(agenda.entries[w.name]),
        code=lambda w: fingerprints.of_search(agenda.entries[w.name]),
    log:
        layout.log("search/{name}"),
    benchmark:
        layout.benchmark("search/{name}")
    priority: 2
    threads: 1
    resources:
        **request(lambda w: for_search(agenda.entries[w.name])),
    conda:
        ENVIRONMENT
    shell:
        "python -m bridgewaves.workflow search {wildcards.name} > {log} 2>&1"


rule prove:
    """Refine the wave, choose the truncations, and prove it. If the search is short, this job does it too."""
    input:
        lambda w: [] if agenda.is_one_job(w.name) else layout.path_of(layout.WAVE, w.name),
    output:
        layout.PROOF,
    params:
        fingerprint=lambda w: fingerprints.of_proof(agenda.entries[w.name]),
    log:
        layout.log("prove/{name}"),
    benchmark:
        layout.benchmark("prove/{name}")
    priority: 1
    threads: lambda w: for_proof(agenda.entries[w.name]).threads
    resources:
        **request(lambda w: for_proof(agenda.entries[w.name])),
    conda:
        ENVIRONMENT
    shell:
        "python -m bridgewaves.workflow prove {wildcards.name} > {log} 2>&1"


rule leg:
    """Prove a branch on one part of its range."""
    input:
        layout.WAVE,
    output:
        layout.LEG,
    params:
        fingerprint=lambda w: fingerprints.of_proof(agenda.entries[w.name]),
    log:
        layout.log("leg/{name}/{leg}"),
    benchmark:
        layout.benchmark("leg/{name}/{leg}")
    priority: 1
    threads: lambda w: for_proof(agenda.entries[w.name], int(w.leg)).threads
    resources:
        **request(lambda w: for_proof(agenda.entries[w.name], int(w.leg))),
    conda:
        ENVIRONMENT
    shell:
        "python -m bridgewaves.workflow leg {wildcards.name} {wildcards.leg} > {log} 2>&1"


rule join:
    """Prove that the legs of a branch form one curve."""
    input:
        lambda w: [layout.path_of(layout.LEG, w.name, leg) for leg in agenda.legs(w.name)],
    output:
        layout.PROOF,
    wildcard_constraints:
        name="|".join(map(re.escape, agenda.branches)) or "(?!)",
    params:
        fingerprint=lambda w: fingerprints.of_proof(agenda.entries[w.name]),
    log:
        layout.log("join/{name}"),
    benchmark:
        layout.benchmark("join/{name}")
    priority: 1
    threads: 1
    resources:
        **request(JOIN_COST),
    conda:
        ENVIRONMENT
    shell:
        "python -m bridgewaves.workflow join {wildcards.name} > {log} 2>&1"


rule publish:
    """Put a finished proof in the place of the earlier certificate.

    Snakemake removes the output of a job before it starts. This job starts only once the replacement exists, so a proof
    that fails or is stopped costs no certificate.
    """
    input:
        layout.PROOF,
    output:
        layout.CERTIFICATE,
    params:
        fingerprint=lambda w: fingerprints.of_proof(agenda.entries[w.name]),
    log:
        layout.log("publish/{name}"),
    localrule: True
    priority: 3
    threads: 1
    conda:
        ENVIRONMENT
    shell:
        "cp {input} {output} 2> {log}"
