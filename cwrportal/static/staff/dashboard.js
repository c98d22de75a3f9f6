// Each chart is drawn from its table, so the two cannot differ. A bar leads where its cell's link does.

const colour = (element, name) => getComputedStyle(element).getPropertyValue(name).trim();

function draw(panel) {
  const table = panel.querySelector("table");
  const rows = [...table.tBodies[0].rows];
  const series = [...table.tHead.rows[0].cells].slice(1);
  const linkOf = ([bar]) => bar && rows[bar.index].cells[bar.datasetIndex + 1].querySelector("a");
  const ticks = { color: () => colour(panel, "--cwr-muted"), maxRotation: 0, autoSkipPadding: 16 };
  const axis = { stacked: panel.dataset.chart === "stacked", border: { display: false } };

  return new Chart(panel.querySelector("canvas"), {
    type: "bar",
    data: {
      labels: rows.map((row) => row.cells[0].textContent),
      datasets: series.map((heading, place) => ({
        label: heading.textContent,
        data: rows.map((row) => Number(row.cells[place + 1].dataset.number) || null),
        backgroundColor: () => colour(heading, "--cwr-solid"),
        maxBarThickness: 36,
        minBarLength: 2, // One in a million still shows.
      })),
    },
    options: {
      locale: panel.dataset.locale,
      animation: false,
      maintainAspectRatio: false,
      scales: {
        x: { ...axis, ticks: { ...ticks, autoSkip: rows.length > 4 }, grid: { display: false } },
        y: {
          ...axis,
          ticks: { ...ticks, precision: 0, maxTicksLimit: 6 },
          grid: { color: () => colour(panel, "--cwr-rule") },
        },
      },
      plugins: { legend: { display: false }, tooltip: { mode: "index", filter: (item) => item.raw } },
      onHover: (event, bars, chart) => (chart.canvas.style.cursor = linkOf(bars) ? "pointer" : ""),
      onClick: (event, bars) => linkOf(bars)?.click(),
    },
  });
}

Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
const charts = [...document.querySelectorAll("[data-chart]")].map(draw);

// Light and dark are a class of the root, which Unfold sets after the page has loaded.
const redraw = () => charts.forEach((chart) => chart.update());
new MutationObserver(redraw).observe(document.documentElement, { attributeFilter: ["class"] });
document.fonts.ready.then(redraw);
