// The bearer token: asked for when the service wants one, and kept for the life of the tab.

import { byId } from "./dom.js";

const KEY = "rsqrt-token";

export function token() {
  return sessionStorage.getItem(KEY);
}

export function askForToken() {
  if (!byId("token-form").hidden) return;
  byId("token-problem").textContent = token() ? "The service refused that token." : "";
  byId("token-form").hidden = false;
  byId("token").focus();
}

export function setUpToken() {
  byId("token-form").onsubmit = (event) => {
    event.preventDefault();
    sessionStorage.setItem(KEY, /** @type {HTMLInputElement} */ (byId("token")).value.trim());
    location.reload();
  };
  byId("forget-token").hidden = !token();
  byId("forget-token").onclick = () => {
    sessionStorage.removeItem(KEY);
    location.reload();
  };
}
