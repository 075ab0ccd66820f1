// Starts the page, and shows the view that the URL names.

import { loadCatalog } from "./catalog.js";
import { DesignView } from "./design/view.js";
import { byId, isPlain } from "./dom.js";
import { JobsView } from "./jobs/view.js";
import { fragment, go, linkToDesign, linkedDesign } from "./link.js";
import { NeedView } from "./need/view.js";
import { whenBack } from "./outage.js";
import { RomView } from "./rom/view.js";
import { attempt } from "./task.js";
import { setUpToken } from "./token.js";
import { UnitView } from "./unit/view.js";

async function start() {
  const catalog = await loadCatalog();
  const unit = new UnitView(catalog);
  const need = new NeedView(catalog, unit);
  const design = new DesignView(catalog, unit, (wanted) => need.find(wanted));
  const views = { need, design, rom: new RomView(catalog), jobs: new JobsView(catalog) };
  const linkTabs = () => {
    for (const name of Object.keys(views)) byId(`${name}-tab`).setAttribute("href", fragment(name));
    byId("to-study").setAttribute("href", fragment("jobs"));
    byId("to-presets").setAttribute("href", linkToDesign("preset=mlt-b"));
  };
  const route = () => {
    linkTabs();
    const named = Object.keys(views).find((name) => location.hash.startsWith(`#${name}`));
    const current = /** @type {keyof typeof views} */ (named ?? (linkedDesign().size ? "design" : "need"));
    for (const [name, view] of Object.entries(views)) {
      byId(`${name}-tab`).ariaCurrent = name === current ? "page" : null;
      view.hide();
    }
    for (const part of document.querySelectorAll("[data-views]")) {
      part.toggleAttribute("hidden", !part.getAttribute("data-views")?.split(" ").includes(current));
    }
    views[current].show();
  };
  addEventListener("click", openDesignInPlace);
  addEventListener("linkchange", linkTabs);
  addEventListener("popstate", route);
  route();
}

/**
 * Follows a link to a design without loading the page again, which would lose a dropped file and the options' notices.
 * @param {MouseEvent} event
 */
function openDesignInPlace(event) {
  const href = event.target instanceof Element && event.target.closest("a")?.getAttribute("href");
  if (!href || !href.startsWith("?") || !isPlain(event)) return;
  event.preventDefault();
  go(href);
  scrollTo(0, 0);
}

function startOrWait() {
  return attempt(start, (problem) => {
    if (problem.status !== 401) byId("page-problem").textContent = problem.message;
    whenBack(problem, startOrWait);
  });
}

setUpToken();
await startOrWait();
