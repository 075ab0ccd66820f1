// Starts the page, and shows the view that the URL names.

import { loadCatalog } from "./catalog.js";
import { DesignView } from "./design/view.js";
import { byId } from "./dom.js";
import { JobsView } from "./jobs/view.js";
import { fragment, linkedDesign } from "./link.js";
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
  const linkTabs = () => Object.keys(views).forEach((name) => byId(`${name}-tab`).setAttribute("href", fragment(name)));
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
  addEventListener("linkchange", linkTabs);
  addEventListener("popstate", route);
  route();
}

function startOrWait() {
  return attempt(start, (problem) => {
    if (problem.status !== 401) byId("page-problem").textContent = problem.message;
    whenBack(problem, startOrWait);
  });
}

setUpToken();
await startOrWait();
