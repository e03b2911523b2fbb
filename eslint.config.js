import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["wwwroot/lib/", "**/bin/", "**/obj/", "artifacts/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error", curly: ["error", "all"] },
  },
  { files: ["tests/install-check/**", "tests/cue-player/**"], languageOptions: { globals: globals.node } },
];
