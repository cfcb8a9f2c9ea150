// These types say how an entry is read. AssemblyScript specialises code by type alone, so each has its own size.
export type Signed = i8;
export type Nonzero = i16;
export type Magnitude = i32;
export type Square = i64;

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>((<i64>(exponent + 1023)) << 52);
}
