# From each entry of theorems.yaml, or of a file of your own, to its certificate and figures: see docs/using/workflow.md.
import re
import time
from functools import partial

from bridgewaves.workflow import command_line, fingerprints, hooks, layout
from bridgewaves.workflow.agenda import GROUPS
from bridgewaves.workflow.reports import reports
from bridgewaves.workflow.resources import CHECK_COST, JOIN_COST, REPORT_COST, for_audit, for_proof, for_search, request
from workflow.checkout import CHECKOUT

agenda = hooks.prepare(CHECKOUT, config)
# Braces in the path would mark wildcards, so they are doubled.
ENVIRONMENT = re.sub("[{}]", r"\g<0>\g<0>", f"{CHECKOUT}/workflow/envs/bridgewaves.yaml")


report: "workflow/report/workflow.rst"


wildcard_constraints:
    name=layout.NAME,
    leg="[0-9]+",


# The default profile sets their totals to what this machine has. Jobs on a cluster do not count against them.
resource_scopes:
    machine_cores="local",
    machine_mb="local",


rule all:
    input:
        agenda.targets(*agenda.default_groups),


for target in GROUPS:

    rule:
        name:
            target
        input:
            agenda.targets(target),


rule gallery:
    input:
        [layout.path_of(f"{layout.STORED_PICTURE}.png", name) for name in agenda.pictures],


include: "workflow/rules/proofs.smk"
include: "workflow/rules/reports.smk"
include: "workflow/rules/archive.smk"
include: "workflow/rules/check.smk"


onstart:
    hooks.lock_results()


onsuccess:
    hooks.conclude(agenda, failed=False)


onerror:
    hooks.conclude(agenda, failed=True)
