// Builds a value from a YAML parser's events, noting the line of each key and minding the limits.
import {
  type AliasEvent,
  constructFromEvents,
  CORE_SCHEMA,
  type DocumentEvent,
  type Event,
  EVENT_ID,
  getScalarValue,
  SCALAR_STYLE,
  type ScalarEvent,
  type Schema,
  YAML11_SCHEMA,
} from "js-yaml";
import { InputError, type Problem } from "../base/errors.js";
import { isMapping, isWithin, type Mapping } from "./keys.js";
import { LIMITS, TOO_DEEP, TOO_MANY_VALUES } from "./limits.js";

const MOST_TWINS_SHOWN = 100;
/** No key of a scenario is this long, so none needs its line kept. */
const LONGEST_KEY = 1000;
/** A run.json has a few values beside its scenario, so `normalise` has the last word. */
const MOST_VALUES = LIMITS.values + 100;

type NodeEvent = Exclude<Event, { type: typeof EVENT_ID.DOCUMENT | typeof EVENT_ID.POP }>;

interface Anchor {
  /** Undefined while it is still being read. */
  value: unknown;
  uses: number;
  /** The most that anything inside it is already repeated. */
  weight: number;
}

function offsetOf(event: NodeEvent): number {
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart;
  return event.type === EVENT_ID.SCALAR ? event.valueStart : event.start;
}

/** An alias shares its anchor's value, so that no expansion is built only to be refused. */
export class YamlValue {
  /** By dotted key. */
  readonly lines = new Map<string, number>();
  readonly #twins: Problem[] = [];
  readonly #anchors = new Map<string, Anchor>();
  readonly #schema: Schema;
  #next = 1;
  #line = 1;
  #lineEnd: number;
  #values = 0;
  #mergedValues = 0;
  #weight = 0;

  constructor(
    private readonly text: string,
    private readonly events: readonly Event[],
    private readonly source: string,
  ) {
    const { directives } = events[0] as DocumentEvent;
    const isOld = directives.some((each) => each.kind === "yaml" && each.version === "1.1");
    this.#schema = isOld ? YAML11_SCHEMA : CORE_SCHEMA;
    this.#lineEnd = text.indexOf("\n");
  }

  read(): unknown {
    const value = this.#value("");
    if (this.#twins.length > 0) throw new InputError(this.#twins);
    if (this.#next + 1 < this.events.length) {
      this.#next += 2;
      this.#peek();
      this.#refuse("starts a second document; use `cases` for several scenarios");
    }
    return value;
  }

  #refuse(message: string): never {
    throw new InputError({ source: this.source, line: this.#line, message });
  }

  /** The next node, whose line becomes the current one. Undefined at the end of a collection. */
  #peek(): NodeEvent | undefined {
    const event = this.events[this.#next] as NodeEvent | { type: typeof EVENT_ID.POP };
    if (event.type === EVENT_ID.POP) return undefined;
    for (; this.#lineEnd >= 0 && this.#lineEnd < offsetOf(event); this.#line++)
      this.#lineEnd = this.text.indexOf("\n", this.#lineEnd + 1);
    return event;
  }

  #value(prefix: string): unknown {
    const keyLine = this.#line;
    const event = this.#peek()!;
    this.#next++;
    if (++this.#values > MOST_VALUES) this.#refuse(TOO_MANY_VALUES);
    if (event.type === EVENT_ID.ALIAS) return this.#alias(event);
    if (event.anchorStart < 0) return this.#content(event, prefix, keyLine);
    const anchor: Anchor = { value: undefined, uses: 1, weight: 0 };
    this.#anchors.set(this.text.slice(event.anchorStart, event.anchorEnd), anchor);
    const outside = this.#weight;
    this.#weight = 0;
    anchor.value = this.#content(event, prefix, keyLine);
    anchor.weight = this.#weight;
    this.#weight = Math.max(outside, anchor.weight);
    return anchor.value;
  }

  #alias({ anchorStart, anchorEnd }: AliasEvent): unknown {
    const name = this.text.slice(anchorStart, anchorEnd);
    const anchor = this.#anchors.get(name) ?? this.#refuse(`has *${name} before any &${name}`);
    if (anchor.value === undefined) this.#refuse(TOO_DEEP);
    const expansions = ++anchor.uses * anchor.weight;
    if (expansions > LIMITS.aliases)
      this.#refuse(`has aliases that expand more than ${LIMITS.aliases} times`);
    this.#weight = Math.max(this.#weight, expansions);
    return anchor.value;
  }

  #content(event: Exclude<NodeEvent, AliasEvent>, prefix: string, keyLine: number): unknown {
    if (event.type === EVENT_ID.SCALAR) return this.#scalar(event);
    const tag = this.text.slice(event.tagStart, event.tagEnd);
    if (tag && !/^(!|!!map|!!seq)$/.test(tag))
      this.#refuse(`has the tag ${tag}, which means nothing here`);
    const value =
      event.type === EVENT_ID.SEQUENCE ? this.#list(prefix, keyLine) : this.#mapping(prefix);
    this.#next++;
    return value;
  }

  #scalar(event: ScalarEvent): unknown {
    this.#weight ||= 1;
    if (event.tagStart >= 0) {
      const alone = [this.events[0]!, event, { type: EVENT_ID.POP }];
      return constructFromEvents(alone, { source: this.text, schema: this.#schema })[0];
    }
    const written = getScalarValue(this.text, event);
    const isPlain = event.style === SCALAR_STYLE.PLAIN;
    return isPlain ? this.#schema.resolveImplicitScalarTag(written).value : written;
  }

  #list(prefix: string, keyLine: number): unknown[] {
    const items: unknown[] = [];
    while (this.#peek()) {
      const key = prefix + items.length;
      // An entry without a line of its own is reported on its list's.
      if (this.#line !== keyLine) this.#note(key);
      items.push(this.#value(`${key}.`));
    }
    return items;
  }

  #mapping(prefix: string): Mapping {
    const entries = new Map<string, unknown>();
    for (let event; (event = this.#peek());) {
      if (event.type !== EVENT_ID.SCALAR) this.#refuse("has a key that is not plain text");
      const name = getScalarValue(this.text, event);
      const isMerge = name === "<<" && event.style === SCALAR_STYLE.PLAIN;
      if (event.anchorStart < 0) this.#next++;
      else this.#value(prefix);
      if (!isMerge) this.#note(prefix + name);
      const value = this.#value(`${prefix}${name}.`);
      if (isMerge) this.#merge(value, entries);
      else entries.set(name, value);
    }
    return Object.fromEntries(entries);
  }

  /** Keys that are written out win over merged ones, and earlier merges over later. */
  #merge(sources: unknown, entries: Map<string, unknown>): void {
    for (const mapping of [sources].flat()) {
      if (!isMapping(mapping)) this.#refuse("merges something that is not a mapping");
      for (const [name, value] of Object.entries(mapping)) {
        if (++this.#mergedValues > MOST_VALUES) this.#refuse(TOO_MANY_VALUES);
        if (!entries.has(name)) entries.set(name, value);
      }
    }
  }

  #note(key: string): void {
    if (key.length > LONGEST_KEY) return;
    const first = this.lines.get(key);
    if (first === undefined) this.lines.set(key, this.#line);
    else if (
      this.#twins.length < MOST_TWINS_SHOWN &&
      !isWithin(key, this.#twins.at(-1)?.key ?? ".")
    ) {
      const message = `is given twice, first on line ${first}`;
      this.#twins.push({ source: this.source, line: this.#line, key, message });
    }
  }
}
