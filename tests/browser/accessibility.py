"""What axe finds wrong with the page as it stands."""

from axe_playwright_python.base import AXE_SCRIPT

WCAG = ["wcag2a", "wcag2aa"]
COLOURS = ["color-contrast", "link-in-text-block"]  # All that light or dark can change.

# Only the faults cross to Python: the whole report costs more to carry than to make.
_RUN = """async tags => {
    const report = await axe.run({resultTypes: ["violations"], ...(tags && {runOnly: tags})});
    return report.violations
        .filter(fault => tags || ["serious", "critical"].includes(fault.impact))
        .flatMap(fault => fault.nodes.map(
            node => `${location.pathname} ${fault.id}: ${node.html} ${node.failureSummary}`
        ));
}"""


def axe_faults(page, tags=WCAG):
    """Every fault under those tags or rules. With None, the serious ones under any rule."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT + "\n;null")
    return page.evaluate(_RUN, tags)
