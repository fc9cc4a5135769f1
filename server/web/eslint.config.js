import javascript from "@eslint/js";
import typescript from "typescript-eslint";

const readable = (...names) => Object.fromEntries(names.map((name) => [name, "readonly"]));

export default [
  { ignores: ["**/api/documents.ts"] },
  javascript.configs.recommended,
  ...typescript.configs.recommended,
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: { globals: readable("process", "URL", "Buffer", "fetch") },
  },
  {
    rules: {
      eqeqeq: "error",
      "no-restricted-syntax": [
        "error",
        {
          selector:
            ":matches(Identifier, JSXIdentifier)[name=/^(dangerouslySetInnerHTML|innerHTML|outerHTML)$/]",
          message: "Text from models must stay text.",
        },
      ],
    },
  },
];
