// An AssemblyScript transform. It writes `for (let k = 0; k < unrolled(4); k++) body` out as four
// copies of the body, each with a constant k. Neither Binaryen nor V8 does that, and it turns most
// of a vector loop's address arithmetic into immediate offsets. Results are the same without it.
import { CommonFlags, Node, NodeKind } from "assemblyscript";
import { Transform } from "assemblyscript/transform";

function unroll(loop) {
  const bound = loop.kind === NodeKind.For ? loop.condition?.right : undefined;
  if (bound?.expression?.text !== "unrolled") return loop;
  const { range, body, initializer } = loop;
  const [{ name, type }] = initializer.declarations;
  const copies = Array.from({ length: i64_low(bound.args[0].value) }, (_, k) => {
    const value = Node.createIntegerLiteralExpression(i64_new(k), range);
    const constant = Node.createVariableDeclaration(
      name,
      null,
      CommonFlags.Const,
      type,
      value,
      range,
    );
    return Node.createBlockStatement(
      [Node.createVariableStatement(null, [constant], range), body],
      range,
    );
  });
  return Node.createBlockStatement(copies, range);
}

function visit(node) {
  for (const part of ["body", "ifTrue", "ifFalse"]) if (node[part]) node[part] = visit(node[part]);
  if (node.statements) node.statements = node.statements.map(visit);
  return unroll(node);
}

const { i64_low, i64_new } = globalThis;

export default class extends Transform {
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) visit(source);
  }
}
