# Certificates -> tables and figures: this rule stands once for each kind that bridgewaves/workflow/reports.py lists.
# Jobs that make tables are too short to be sent to a cluster.

for kind in reports(agenda):

    rule:
        name:
            kind.step
        input:
            kind.inputs,
        output:
            [
                report(file, caption=f"../report/{kind.step}.rst", category=category, labels={"name": label})
                for file, category, label in kind.shown_files
            ],
            kind.other_files,
            touch(layout.done(kind.job)),
        wildcard_constraints:
            name=kind.name_pattern,
        params:
            fingerprint=partial(kind.fingerprint, agenda),
            arguments=kind.arguments,
        log:
            layout.log(kind.job),
        benchmark:
            layout.benchmark(kind.job)
        localrule: bool(kind.tables)
        threads: 1
        resources:
            **request(kind.cost),
        conda:
            ENVIRONMENT
        shell:
            "python -m bridgewaves.workflow {params.arguments} > {log} 2>&1"
