import * as z from "zod";
import { documentSchema } from "./schema.js";

/** The validator as a JSON Schema, for editors. It cannot express the rules across keys. */
export function scenarioJsonSchema(): object {
  const schema = z.toJSONSchema(documentSchema, {
    io: "input",
    target: "draft-7",
    unrepresentable: "any",
  });
  return { title: "hedgelab scenario", ...schema };
}
