// Paths are from the root of the repository, where run.sh runs eslint.

import js from "@eslint/js";
import globals from "globals";

const MARKUP = "/^(innerHTML|outerHTML|insertAdjacentHTML|setHTMLUnsafe|srcdoc)$/";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { "prefer-const": "error", eqeqeq: ["error", "smart"] } },
  {
    files: ["src/web/**"],
    rules: {
      "no-restricted-syntax": ["error", { selector: `Identifier[name=${MARKUP}]`, message: "Build nodes with el()." }],
    },
  },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
