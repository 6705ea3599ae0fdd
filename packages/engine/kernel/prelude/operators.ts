// Replaces the compiler's empty wrapper class for v128, so that vectors take operators.
// Arithmetic is on four f32 lanes; a comparison gives a lane mask.

@final
@unmanaged
export abstract class V128 {
  @operator('+')
  static add(a: v128, b: v128): v128 {
    return f32x4.add(a, b)
  }

  @operator('-')
  static subtract(a: v128, b: v128): v128 {
    return f32x4.sub(a, b)
  }

  @operator('*')
  static multiply(a: v128, b: v128): v128 {
    return f32x4.mul(a, b)
  }

  @operator('/')
  static divide(a: v128, b: v128): v128 {
    return f32x4.div(a, b)
  }

  @operator('&')
  static and(a: v128, b: v128): v128 {
    return v128.and(a, b)
  }

  @operator('|')
  static or(a: v128, b: v128): v128 {
    return v128.or(a, b)
  }

  @operator('^')
  static xor(a: v128, b: v128): v128 {
    return v128.xor(a, b)
  }

  @operator('<')
  static less(a: v128, b: v128): v128 {
    return f32x4.lt(a, b)
  }

  @operator('<=')
  static lessOrEqual(a: v128, b: v128): v128 {
    return f32x4.le(a, b)
  }

  @operator('>')
  static greater(a: v128, b: v128): v128 {
    return f32x4.gt(a, b)
  }

  @operator('>=')
  static greaterOrEqual(a: v128, b: v128): v128 {
    return f32x4.ge(a, b)
  }

  @operator.prefix('-')
  static negate(a: v128): v128 {
    return f32x4.neg(a)
  }
}
