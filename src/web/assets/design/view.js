// The design view: the URL holds a design, and everything that is shown follows from it.

/** @import { Catalog } from "../types.js" */
/** @import { UnitView } from "../unit/view.js" */
import { DEMANDS, designFragment, join, link, linkedDesign, linkedNeed, only, record } from "../link.js";
import { TYPING_PAUSE } from "../task.js";
import { DesignForm } from "./form.js";

/** The paper's own recommendation. */
const FIRST_DESIGN = "preset=mlt-b";

export class DesignView {
  #form;
  #unit;

  /**
   * @param {Catalog} catalog
   * @param {UnitView} unit
   * @param {(need: URLSearchParams) => void} find Has a design found instead.
   */
  constructor(catalog, unit, find) {
    this.#unit = unit;
    /** @type {(design: URLSearchParams, isFreshStart: boolean) => void} */
    const onchange = (design, isFreshStart) => {
      record(link(design, designFragment() || (design.size ? "" : "#design")), isFreshStart ? "pushState" : "replaceState");
      this.#update(design, TYPING_PAUSE);
    };
    this.#form = new DesignForm(catalog, onchange, find);
  }

  show() {
    const design = linkedDesign().size ? linkedDesign() : new URLSearchParams(FIRST_DESIGN);
    this.#unit.options.load();
    this.#form.load(design);
    this.#update(design, 0);
  }

  hide() {
    this.#unit.hide();
  }

  /**
   * @param {URLSearchParams} design
   * @param {number} delay
   */
  #update(design, delay) {
    const demands = only(design.has("target") ? design : linkedNeed(), DEMANDS);
    const [form, asked] = [this.#form, join(demands, only(design, ["range"]))];
    this.#unit.show({ design, asked, onaccept: (it) => form.accept(it.design), onreject: (it) => form.reject(it) }, delay);
  }
}
