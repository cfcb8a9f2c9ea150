// Algorithms 1 to 5 of Lin, Jin and Jordan (2020) as plain nested loops, with the printed constants and no code of the
// library. A function is given by its gradients and by the projections onto its sets.
// The paper leaves T open, so Algorithms 2, 4 and 5 are generators: their T-th value belongs to a run of T iterations.

const plus = (u, factor, v) => u.map((entry, i) => entry + factor * v[i]);
const minus = (u, v) => plus(u, -1, v);
const squaredNorm = (v) => v.reduce((sum, entry) => sum + entry * entry, 0);

/** Algorithm 1. */
export function agd(gradient, project, x0, ell, mu, epsilon) {
  const [eta, kappa] = [1 / ell, ell / mu];
  const theta = (Math.sqrt(kappa) - 1) / (Math.sqrt(kappa) + 1);
  let [x, xTilde] = [x0, x0];
  do {
    const previous = x;
    x = project(plus(xTilde, -eta, gradient(xTilde)));
    xTilde = plus(x, theta, minus(x, previous));
  } while (squaredNorm(minus(x, project(plus(x, -eta, gradient(x))))) > epsilon / (2 * kappa ** 2 * (ell - mu)));
  return project(plus(x, -eta, gradient(x)));
}

/** Algorithm 2. `find(center, delta)` minimises g + ℓ·‖· − center‖² to within delta. */
export function* inexactAppa(find, x0, ell, mu, epsilon) {
  const kappa = ell / mu;
  const delta = epsilon / (10 * kappa) ** 2;
  const theta = (2 * Math.sqrt(kappa) - 1) / (2 * Math.sqrt(kappa) + 1);
  let [x, xTilde] = [x0, x0];
  for (;;) {
    const previous = x;
    x = find(xTilde, delta);
    xTilde = plus(x, theta, minus(x, previous));
    yield x;
  }
}

/** Algorithm 3. */
export function maximinAg2(g, x0, y0, ell, muX, muY, epsilon) {
  const [kappaX, kappaY] = [ell / muX, ell / muY];
  const eta = 1 / (2 * kappaX * ell);
  const theta = (4 * Math.sqrt(kappaX * kappaY) - 1) / (4 * Math.sqrt(kappaX * kappaY) + 1);
  const epsilonTilde = epsilon / (10 * kappaX * kappaY) ** 7;
  const threshold = epsilon / ((10 * kappaX * kappaY) ** 4 * ell);
  let [x, y, yTilde] = [x0, y0, y0];
  do {
    const previous = y;
    const xTilde = agd((at) => g.gradX(at, yTilde), g.projectX, x0, ell, muX, epsilonTilde);
    y = g.projectY(plus(yTilde, eta, g.gradY(xTilde, yTilde)));
    yTilde = plus(y, theta, minus(y, previous));
    x = agd((at) => g.gradX(at, y), g.projectX, x0, ell, muX, epsilonTilde);
  } while (squaredNorm(minus(y, g.projectY(plus(y, eta, g.gradY(x, y))))) > threshold);
  return g.projectX(plus(x, -1 / (2 * kappaY * ell), g.gradX(x, y)));
}

/** f + ℓ·‖x − center‖². */
export function withProximalTerm(f, ell, center) {
  return { ...f, gradX: (x, y) => plus(f.gradX(x, y), 2 * ell, minus(x, center)) };
}

const gradientOfMinusF = (f, x) => (y) => f.gradY(x, y).map((entry) => -entry);

/** Algorithm 4. */
export function* minimaxAppa(f, x0, y0, ell, muX, muY, epsilon) {
  const [kappaX, kappaY] = [ell / muX, ell / muY];
  const theta = (2 * Math.sqrt(kappaX) - 1) / (2 * Math.sqrt(kappaX) + 1);
  const delta = epsilon / (10 * kappaX * kappaY) ** 4;
  const epsilonTilde = epsilon / (10 ** 2 * kappaX * kappaY);
  let [x, xTilde] = [x0, x0];
  for (;;) {
    const previous = x;
    x = maximinAg2(withProximalTerm(f, ell, xTilde), x0, y0, 3 * ell, 2 * ell, muY, delta);
    xTilde = plus(x, theta, minus(x, previous));
    const yTilde = agd(gradientOfMinusF(f, x), f.projectY, y0, ell, muY, epsilonTilde);
    yield { x, y: f.projectY(plus(yTilde, 1 / (2 * kappaX * ell), f.gradY(x, yTilde))) };
  }
}

/** Algorithm 5. `sampled` lists the iterations s that are drawn as output; the others yield x alone. */
export function* minimaxPpa(f, x0, y0, ell, muY, epsilon, diameterY, sampled) {
  const kappaY = ell / muY;
  const delta = (epsilon ** 2 / ((10 * kappaY) ** 4 * ell)) * (epsilon / (ell * diameterY)) ** 2;
  let x = x0;
  for (let t = 1; ; t++) {
    x = maximinAg2(withProximalTerm(f, ell, x), x0, y0, 3 * ell, ell, muY, delta);
    yield { x, y: sampled.includes(t) ? agd(gradientOfMinusF(f, x), f.projectY, y0, ell, muY, delta) : undefined };
  }
}
