import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

// Top floor first. A room imports only from the rooms after it (docs/architecture.md).
const ROOMS = [
  "cli",
  "runner",
  "report",
  "store",
  "studies",
  "calibration",
  "history",
  "scenario",
  "readers",
  "statistics",
  "compiler",
  "hedging",
  "pricing",
  "calendar",
  "model",
  "base",
];
const ROOMS_WITH_IO = ["cli", "runner", "report", "store"];

const noIo = {
  regex: "^(node:|(fs|path|os|net|http|https|child_process|piscina|bullmq|ioredis)(/|$))",
  message: "Only cli/, runner/, report/ and store/ touch files, threads or the network.",
};

const roomRules = ROOMS.map((room, floor) => {
  const upward = {
    regex: `^(\\.\\./)+(${[...ROOMS.slice(0, floor), "index\\.js"].join("|")})(/|$)`,
    message: "Imports run downward only.",
  };
  const portable = !ROOMS_WITH_IO.includes(room);
  return {
    files: [`src/${room}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: portable ? [upward, noIo] : [upward] }],
      "no-restricted-syntax": [
        "error",
        {
          selector: `ImportExpression[source.value=/${upward.regex.replaceAll("/", "\\x2f")}/]`,
          message: upward.message,
        },
      ],
      "no-restricted-globals": portable ? ["error", "process", "Buffer", "fetch"] : "off",
    },
  };
});

// No TypeScript parser accepts a decorator on a function, so blank them, keeping every column.
const blankDecorators = {
  meta: { name: "blank-decorators" },
  preprocess: (text) => [text.replace(/^\s*?@inline\b/gm, (found) => found.replace(/\S/g, " "))],
  postprocess: (messages) => messages.flat(),
};

export default defineConfig(
  { ignores: ["dist", "results", ".venv"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**", "assembly/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-console": "error",
    },
  },
  {
    files: ["src/**"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  roomRules,
  {
    files: ["assembly/**"],
    processor: blankDecorators,
    rules: {
      // 64-bit integer literals are exact in AssemblyScript.
      "no-loss-of-precision": "off",
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^(?!\\./)", message: "The kernel imports nothing from outside." }] },
      ],
    },
  },
);
