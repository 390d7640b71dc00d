// An AssemblyScript transform that writes out loops with a constant count, as neither Binaryen nor
// V8 does. Results are the same without it.
//
//   for (let k = 0; k < unrolled(2); k++) { a; b; }      becomes  a₀; b₀; a₁; b₁;
//   for (let k = 0; k < interleaved(2); k++) { a; b; }   becomes  a₀; a₁; b₀; b₁;
//
// A constant k turns address arithmetic into immediate offsets. Interleaving puts independent work
// between an instruction and the one that waits for it, so the rounds must not depend on each other.
import { CommonFlags, Node, NodeKind } from "assemblyscript";
import { Transform } from "assemblyscript/transform";

const { i64_low, i64_new } = globalThis;

/** A copy of a syntax tree in which each of `names` ends in the number of its round. */
function renamed(node, names, round) {
  if (Array.isArray(node)) return node.map((item) => renamed(item, names, round));
  if (!(node instanceof Node)) return node;
  const copy = Object.create(Object.getPrototypeOf(node));
  for (const [key, value] of Object.entries(node)) copy[key] = renamed(value, names, round);
  if (node.kind === NodeKind.Identifier && names.has(node.text)) copy.text += `$${round}`;
  return copy;
}

function writeOut(loop) {
  const bound = loop.kind === NodeKind.For ? loop.condition?.right : undefined;
  const order = bound?.expression?.text;
  if (order !== "unrolled" && order !== "interleaved") return loop;
  const { range, body, initializer } = loop;
  const [{ name, type }] = initializer.declarations;
  const rounds = Array.from({ length: i64_low(bound.args[0].value) }, (_, k) => {
    const value = Node.createIntegerLiteralExpression(i64_new(k), range);
    const index = Node.createVariableDeclaration(name, null, CommonFlags.Const, type, value, range);
    return [Node.createVariableStatement(null, [index], range), ...(body.statements ?? [body])];
  });
  const block = (statements) => Node.createBlockStatement(statements, range);
  if (order === "unrolled") return block(rounds.map(block));
  const locals = rounds[0].flatMap(({ declarations = [] }) => declarations);
  const names = new Set(locals.map((local) => local.name.text));
  return block(
    rounds[0].flatMap((_, at) => rounds.map((round, k) => renamed(round[at], names, k))),
  );
}

function visit(node) {
  for (const part of ["body", "ifTrue", "ifFalse"]) if (node[part]) node[part] = visit(node[part]);
  if (node.statements) node.statements = node.statements.map(visit);
  return writeOut(node);
}

export default class extends Transform {
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) visit(source);
  }
}
