"""`pilecheck check`."""

from pilecheck.cli.common import CaseArgument, Methods, Plugins, Units, load_plugins, plain_errors, read_case, terminal
lazy from comparisons.drawing.display import Display
lazy from comparisons.report.words.preview import print_preview


def check(case: CaseArgument, methods: Methods = None, units: Units = "si", plugin: Plugins = None) -> None:
    """Show how a case is read, and solve nothing."""
    with plain_errors():
        load_plugins(plugin)
        print_preview(terminal(), read_case(case), Display(units), methods)
