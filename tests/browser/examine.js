// Finds what is seriously wrong with the page as it stands. sweeping.py loads it after axe.
{
  const root = () => document.documentElement;
  const isSerious = rule => ["serious", "critical"].includes(rule.impact);
  const isUsual = rule => rule.enabled && !rule.tags.includes("experimental");
  const hasText = element => element.matches("input, select, textarea") ||
    [...element.childNodes].some(node => node.nodeType === Node.TEXT_NODE && node.data.trim());

  function settle() {
    // The admin's theme reads the system's scheme only when it starts, so it is told.
    if (root().hasAttribute("x-data")) {
      root().classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
    }
    for (const each of document.getAnimations()) if (each instanceof CSSTransition) each.finish();
  }

  // What the contrast of a text depends on: its ink, its size and all that is painted under it.
  function paintOf(element) {
    const {color, fontSize, fontWeight} = getComputedStyle(element);
    const layers = [color, fontSize, fontWeight];
    for (let each = element; each; each = each.parentElement) {
      const {backgroundColor, opacity} = getComputedStyle(each);
      if (backgroundColor !== "rgba(0, 0, 0, 0)") layers.push(backgroundColor);
      if (opacity !== "1") layers.push(opacity);
    }
    return layers.join(" ");
  }

  // Contrast is the dearest rule, so it skips text painted just as some that it has passed.
  function markUnproven(legible) {
    const texts = [...document.body.querySelectorAll("*")].filter(each => hasText(each) && each.checkVisibility());
    const unproven = new Set(texts.filter(each => !legible.has(paintOf(each))));
    for (const each of texts) each.toggleAttribute("data-unproven", unproven.has(each));
    axe._audit.getRule("color-contrast").selector = "[data-unproven]";
  }

  // `only` names the rules to run; with null, it is all that can find something serious.
  window.examine = async (only, legible) => {
    settle();
    markUnproven(legible);
    const runOnly = axe._audit.rules
      .filter(rule => only ? only.includes(rule.id) : isUsual(rule) && isSerious(rule))
      .filter(rule => document.querySelector(rule.selector))
      .map(rule => rule.id);
    const reporter = (results, options, done) => done(results); // Describing each pass is dear.
    const results = await axe.run({runOnly, reporter, selectors: false, preload: false});

    const faults = results.flatMap(({id, violations}) => violations.slice(0, 3).map(({node, any}) =>
      `${id}: ${node.source} ${JSON.stringify(any.map(check => check.data))}`
    ));
    if (root().scrollWidth > innerWidth) faults.push("It scrolls sideways.");
    const passed = results.find(({id}) => id === "color-contrast")?.passes ?? [];
    return {faults, legible: [...new Set(passed.map(({node}) => paintOf(node.element)))]};
  };
}
