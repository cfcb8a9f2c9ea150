/** Points for logarithmic axes. A value of 0 is drawn on the lower edge, and Infinity on the upper one. */
export interface Curve {
  /** Curves of one name share a colour and an entry in the legend. */
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
}

export interface Panel {
  readonly title: string;
  readonly yLabel: string;
  readonly curves: readonly Curve[];
}

/** How the curves of one name are drawn. */
export interface Pen {
  readonly colour: string;
  readonly dashes: string;
}
