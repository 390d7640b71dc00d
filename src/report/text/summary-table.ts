export { type Column, type TextTable, textTable } from "./table.js";
