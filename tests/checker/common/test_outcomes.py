"""A report loses no line of its parts."""

from checker.common.outcomes import Report


def test_each_line_of_a_part_is_kept_under_the_name_of_the_part():
    report = Report(["Y"], ["existence"], ["θ"])
    report.add(Report(["Z"], ["a join"], ["uniqueness"]), "2: ")
    assert report == Report(["Y", "2: Z"], ["existence", "2: a join"], ["θ", "2: uniqueness"])
