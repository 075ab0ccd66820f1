// Starts the page, and shows the view that the URL names.
//
// The query string is the design, exactly as the API takes it. The fragment is the view:
// `#jobs`, `#jobs/ID?x=…&y=…`, or anything else for the design.

import { loadCatalog } from "./catalog.js";
import { DesignView } from "./design/view.js";
import { byId } from "./dom.js";
import { JobsView } from "./jobs/view.js";
import { attempt } from "./task.js";
import { setUpToken } from "./token.js";

async function start() {
  const catalog = await loadCatalog();
  const views = { design: new DesignView(catalog), jobs: new JobsView(catalog) };
  const route = () => {
    const current = location.hash.startsWith("#jobs") ? "jobs" : "design";
    for (const [name, view] of Object.entries(views)) {
      byId(`${name}-view`).hidden = name !== current;
      byId(`${name}-tab`).ariaCurrent = name === current ? "page" : null;
      if (name === current) view.show();
      else view.hide();
    }
  };
  addEventListener("popstate", route);
  route();
}

setUpToken();
await attempt(start, (problem) => {
  if (problem.status !== 401) byId("page-problem").textContent = problem.message;
});
