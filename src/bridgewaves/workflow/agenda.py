"""The agenda of a run: its entries, under the names of their files, and the files that each target asks for.

The Snakefile asks it which jobs there are, and each job builds it again to find its own entry. A *group* is the entries
that one target proves and one table lists. A *survey* is the entries that one entry with a list of values expands to.
The *census* is the group of many waves on the line at one speed.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.inputs.entries.request import Request
from bridgewaves.prover.costs import search_cost
from bridgewaves.prover.legs import legs
from bridgewaves.runtime.errors import InputError
from bridgewaves.workflow import layout
from bridgewaves.workflow.layout import file_name, path_of

ENTRIES_VARIABLE, HOME_VARIABLE = "BRIDGEWAVES_ENTRIES", "BRIDGEWAVES_HOME"
"""Tell the jobs where the entries and the archive are. Unlike parameters, they may change without causing a rerun."""
GROUPS = (
    "paper",
    "series",
    "beyond",
    "solitary",
    "solitary-branches",
    "stability",
    "census",
    "uneven",
    "literature",
    "systems",
    "parameters",
)
"""The groups that are targets, beside the default one."""
PICTURES = {"solitary": "solitary", "momentum": "solitary-branches", "census": "census", "spectra": "census"}
"""The figures of several entries, each with the group whose target draws it."""
_OTHER_TARGETS = ("gallery", "archive", "audit", "check")
_SHORT_SEARCH = 12
"""The seconds up to which a search gets no job of its own. The estimate is generous for waves of moderate depth."""


def _check_distinct(names: Iterable[str]) -> None:
    """Refuse names whose files differ only in case, which some file systems ignore."""
    seen: dict[str, str] = {}
    for name in names:
        if (other := seen.setdefault(file_name(name).lower(), name)) != name:
            raise InputError(f"{other!r} and {name!r} would share a file on some systems: rename one")


def _shows(picture: str, entry: Entry) -> bool:
    """Whether an entry is among the waves that one of the PICTURES draws."""
    if picture == "solitary":
        return entry.picture == picture
    if picture == "momentum":
        on_plane = entry.problem.is_bridge and entry.problem.half_periods == ("inf", "inf")
        return on_plane and entry.family == "one-peak" and entry.group in ("solitary", "solitary-branches")
    is_member = entry.group == PICTURES[picture] and not entry.problem.is_branch
    return is_member and (picture == "census" or entry.stability)


class Agenda:
    """The entries in one YAML file, indexed for the rules of the workflow.

    `entries` maps file names to entries. `groups` and `surveys` map file names to those of their members. `home` is the
    folder of the archive. The run `is_archive` if its file is the theorems.yaml there, and not one of the user's own.
    """

    def __init__(self, path: Path, home: Path = Path()) -> None:
        entries = read_entries(path)
        _check_distinct(entries)
        _check_distinct(entry.group for entry in entries.values())
        _check_distinct(entry.survey for entry in entries.values() if entry.survey)
        self.home, self.is_archive = home, path.resolve() == (home / layout.ENTRIES).resolve()
        self.entries: dict[str, Entry] = {file_name(name): entry for name, entry in entries.items()}
        self.groups: dict[str, list[str]] = {}
        self.surveys: dict[str, list[str]] = {}
        for name, entry in self.entries.items():
            self.groups.setdefault(file_name(entry.group), []).append(name)
            if entry.survey:
                self.surveys.setdefault(file_name(entry.survey), []).append(name)

    @property
    def branches(self) -> list[str]:
        """The entries that prove a range of a parameter. Their certificates come from the rule `join`, not `prove`."""
        return [name for name, entry in self.entries.items() if entry.problem.is_branch]

    @property
    def default_groups(self) -> list[str]:
        """The groups of the target `all`: the default one of the archive, or all of a user's own file."""
        return ["default"] if self.is_archive else list(self.groups)

    def groups_of(self, words: Sequence[str]) -> list[str]:
        """The groups that the targets among the words of a command line ask for. No target at all means `all`.

        Their tables are printed when the run ends, and Snakemake does not tell its hooks what was asked for.
        """
        has_target = any(word in (*GROUPS, *_OTHER_TARGETS) or word.startswith("results/") for word in words)
        groups = self.default_groups if "all" in words or not has_target else []
        groups += [group for group in GROUPS if group in words and group not in groups]
        return [group for group in groups if group in self.groups]

    def groups_of_files(self, words: Sequence[str]) -> list[str]:
        """The groups of the entries whose certificates are among the words of a command line.

        If such a run fails, the tables of these groups are printed, since they name the cause.
        """
        return [
            group
            for group, names in self.groups.items()
            if any(str(path) in words for path in self.certificates(names))
        ]

    def surveys_of(self, group: str) -> list[str]:
        """The surveys whose entries are in a group. The group's target makes their tables and diagrams too."""
        return [survey for survey, names in self.surveys.items() if names[0] in self.groups[group]]

    def drawn_alone(self, group: str) -> list[str]:
        """The entries of a group that get a figure of their own. Those of a survey or the census share one."""
        shared = self.subjects("census")
        return [
            name for name in self.groups.get(group, ()) if not (self.entries[name].survey or name in shared)
        ]

    def subjects(self, picture: str) -> list[str]:
        """The entries that one of the PICTURES shows."""
        return [name for name, entry in self.entries.items() if _shows(picture, entry)]

    @property
    def pictures(self) -> list[str]:
        """Those of the PICTURES that show any entry of this run.

        Only these get a job, since a figure of no waves cannot be drawn.
        """
        return [picture for picture in PICTURES if self.subjects(picture)]

    def legs(self, name: str) -> range:
        """The numbers of the legs of a branch, each of which is one job; none for a single wave."""
        return range(len(legs(Request.outline(self.entries[name]))))

    def is_one_job(self, name: str) -> bool:
        """Whether the proof's job also searches: if that takes less than starting a job, or no file can hand it on.

        A job `search` saves only coefficients and a window, and so neither scales nor solved parameters.
        """
        entry = self.entries[name]
        if not entry.problem.is_self_adjoint:
            return True
        if entry.problem.is_branch or entry.source:
            return False
        return search_cost(Request.outline(entry)).seconds < _SHORT_SEARCH

    def certificates(self, names: Iterable[str]) -> list[Path]:
        """The files of some entries in results/certificates/."""
        return [path_of(layout.CERTIFICATE, name) for name in names]

    def stored(self, name: str) -> Path:
        """The file of an entry in the archive, which need not exist."""
        return self.home / path_of(layout.STORED, name)

    def proved(self) -> dict[str, Entry]:
        """The entries that have a certificate in results/. The target `archive` audits and stores just these."""
        return {
            name: entry for name, entry in self.entries.items() if path_of(layout.CERTIFICATE, name).exists()
        }

    def archived(self) -> list[Entry]:
        """The entries of the archive, whichever file this run is of. The job `audit` asks for resources by them."""
        return list((self.entries if self.is_archive else read_entries(self.home / layout.ENTRIES)).values())

    def targets(self, *groups: str) -> list[Path]:
        """The files that the targets of these groups ask for: certificates, figures, and the marks of tables."""
        files = []
        for group in filter(self.groups.__contains__, groups):
            members, drawn_alone = self.groups[group], self.drawn_alone(group)
            files += [*self.certificates(members), path_of(layout.done("summary/{name}"), group)]
            files += [path_of(layout.FIGURE + ".png", name) for name in drawn_alone]
            files += [path_of(layout.done("survey/{name}"), survey) for survey in self.surveys_of(group)]
            files += [
                path_of(layout.PICTURE + ".png", name) for name in self.pictures if PICTURES[name] == group
            ]
            if group == "default" and self.is_archive and drawn_alone:
                files.append(Path(layout.OVERVIEW + ".png"))
            if group == "paper" and self.is_archive:
                files += [Path(layout.PAPER_PROOFS + ".md"), Path(layout.PARITY + ".png")]
        return files
