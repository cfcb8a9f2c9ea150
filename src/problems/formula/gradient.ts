import type { Side } from '../../model/point.js';
import type { Graph } from './graph.js';
import { inOrder, type Node } from './node.js';

/** The gradient of a scalar in one player's variable, as further nodes, by reverse-mode differentiation. */
export function gradientOf(graph: Graph, f: Node, side: Side, length: number): Node {
  const adjoints = adjointsOf(graph, f, (): boolean => true, side);
  return graph.repeated(adjoints.get(graph.variable(side, length)) ?? graph.number(0), length);
}

/**
 * The derivative of f in each node that depends on the player, or on either if none is named. A scalar stands for that
 * derivative in each entry. The derivatives stop at the nodes that `passes` refuses.
 */
export function adjointsOf(graph: Graph, f: Node, passes: (node: Node) => boolean, side?: Side): Map<Node, Node> {
  const adjoints = new Map([[f, graph.number(1)]]);
  for (const node of inOrder(f).reverse().filter(passes)) {
    const adjoint = adjoints.get(node);
    graph.span = node.span;
    for (const [k, arg] of node.args.entries()) {
      if (!adjoint || arg.values || (side && !arg.depends[side])) continue;
      const pulled = pullBack(graph, node, k, adjoint);
      const isRepeated = arg.length < node.length && !node.map;
      const share = !isRepeated ? pulled : pulled.length > 1 ? graph.sum(pulled) : graph.scaled(node.length, pulled);
      const before = adjoints.get(arg);
      adjoints.set(arg, before ? graph.plus(before, share) : share);
    }
  }
  return adjoints;
}

function pullBack(graph: Graph, node: Node, k: number, adjoint: Node): Node {
  const { map } = node;
  if (!map) return graph.times(adjoint, derivative(graph, node, k));
  return graph.linear({ ...map, transposed: !map.transposed }, graph.repeated(adjoint, node.length));
}

/** The derivative of a node in its argument k, entry by entry. */
function derivative(graph: Graph, node: Node, k: number): Node {
  const [a, b] = node.args;
  const sigmoidSlope = (u: Node): Node =>
    graph.times(graph.apply('sigmoid', u), graph.apply('sigmoid', graph.scaled(-1, u)));
  switch (node.operator) {
    case 'times':
      return node.args[1 - k];
    case 'square':
      return graph.scaled(2, a);
    case 'power': {
      // An exponent of 0 is not lowered, since 0·a⁻¹ is undefined at 0.
      const lowered = (b.values as Float64Array).map((exponent: number): number => exponent && exponent - 1);
      return graph.times(b, graph.power(a, graph.constant(lowered)));
    }
    case 'reciprocal':
      return graph.scaled(-1, graph.apply('square', node));
    case 'sqrt':
      return graph.scaled(1 / 2, graph.apply('reciprocal', node));
    case 'exp':
      return node;
    case 'log':
      return graph.apply('reciprocal', a);
    case 'sin':
      return graph.apply('cos', a);
    case 'cos':
      return graph.scaled(-1, graph.apply('sin', a));
    case 'sigmoid':
      return sigmoidSlope(a);
    case 'tanh':
      return graph.scaled(4, sigmoidSlope(graph.scaled(2, a)));
    case 'softplus':
      return graph.apply('sigmoid', a);
    case 'huber':
      return graph.entrywise('clip', a, b);
    case 'logaddexp':
      return graph.apply('sigmoid', graph.minus(node.args[k], node.args[1 - k]));
    case 'logsumexp': {
      // Far from 0 the node is too coarsely rounded for these weights to sum to 1 by themselves.
      const weights = graph.apply('exp', graph.minus(a, node));
      return graph.times(weights, graph.apply('reciprocal', graph.sum(weights)));
    }
    default:
      return graph.number(1);
  }
}
