// Takes the picture of the workbench in docs/images. Run it in this folder, after run.sh has installed the packages:
//
//   RSQRT_BIN=/path/to/rsqrt-lut CHROMIUM=$(command -v chromium) node picture.js

import { methods, plot, start, tiles } from "./harness.js";

const { pageTest } = await start();
const NEED = "format=u8.8&output_format=u5.11&target=faithful&device=xilinx7&pipeline=fast";

const take = async (page) => {
  await Promise.all([methods(page), tiles(page), plot(page), plot(page, "#drawing")]);
  await page.screenshot({ path: "../../../docs/images/workbench.png" });
};
pageTest("the picture is taken", `/#need?${NEED}`, take, { viewport: { width: 1340, height: 1120 } });
