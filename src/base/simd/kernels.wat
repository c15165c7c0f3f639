;; Compares vectors with 128-bit SIMD. vector-space.ts lays out the memory and pads vectors with zeros to 32 bytes.
(module
  (import "space" "memory" (memory 1))
  ;; The addresses of a list of vectors' numbers, of a result for each of them, and of vector 0.
  (import "space" "list" (global $list i32))
  (import "space" "results" (global $results i32))
  (import "space" "vectors" (global $vectors i32))
  ;; The bytes of one vector, and the place in the table of the kernel to use.
  (import "space" "stride" (global $stride i32))
  (import "space" "kernel" (global $kernel i32))

  ;; A kernel takes the addresses of two vectors. Distances are negated, so that more is always closer.
  (type $measure (func (param i32 i32) (result f64)))
  (table funcref (elem $floatDot $floatDistance $byteDot $byteDistance))

  (func $floatTotal (param $v v128) (result f64)
    (f64.promote_f32 (f32.add
      (f32.add (f32x4.extract_lane 0 (local.get $v)) (f32x4.extract_lane 1 (local.get $v)))
      (f32.add (f32x4.extract_lane 2 (local.get $v)) (f32x4.extract_lane 3 (local.get $v))))))

  (func $integerTotal (param $v v128) (result f64)
    (f64.convert_i32_s (i32.add
      (i32.add (i32x4.extract_lane 0 (local.get $v)) (i32x4.extract_lane 1 (local.get $v)))
      (i32.add (i32x4.extract_lane 2 (local.get $v)) (i32x4.extract_lane 3 (local.get $v))))))

  ;; The float kernels keep two sums, so that one addition need not wait for the other.
  (func $floatDot (param $a i32) (param $b i32) (result f64)
    (local $end i32) (local $even v128) (local $odd v128)
    (local.set $end (i32.add (local.get $a) (global.get $stride)))
    (loop $next
      (local.set $even (f32x4.add (local.get $even)
        (f32x4.mul (v128.load (local.get $a)) (v128.load (local.get $b)))))
      (local.set $odd (f32x4.add (local.get $odd)
        (f32x4.mul (v128.load offset=16 (local.get $a)) (v128.load offset=16 (local.get $b)))))
      (local.set $b (i32.add (local.get $b) (i32.const 32)))
      (br_if $next (i32.lt_u (local.tee $a (i32.add (local.get $a) (i32.const 32))) (local.get $end))))
    (call $floatTotal (f32x4.add (local.get $even) (local.get $odd))))

  (func $floatDistance (param $a i32) (param $b i32) (result f64)
    (local $end i32) (local $even v128) (local $odd v128) (local $gap v128)
    (local.set $end (i32.add (local.get $a) (global.get $stride)))
    (loop $next
      (local.set $gap (f32x4.sub (v128.load (local.get $a)) (v128.load (local.get $b))))
      (local.set $even (f32x4.add (local.get $even) (f32x4.mul (local.get $gap) (local.get $gap))))
      (local.set $gap (f32x4.sub (v128.load offset=16 (local.get $a)) (v128.load offset=16 (local.get $b))))
      (local.set $odd (f32x4.add (local.get $odd) (f32x4.mul (local.get $gap) (local.get $gap))))
      (local.set $b (i32.add (local.get $b) (i32.const 32)))
      (br_if $next (i32.lt_u (local.tee $a (i32.add (local.get $a) (i32.const 32))) (local.get $end))))
    (f64.neg (call $floatTotal (f32x4.add (local.get $even) (local.get $odd)))))

  (func $byteDot (param $a i32) (param $b i32) (result f64)
    (local $end i32) (local $sum v128)
    (local.set $end (i32.add (local.get $a) (global.get $stride)))
    (loop $next
      (local.set $sum (i32x4.add (local.get $sum)
        (i32x4.dot_i16x8_s (v128.load8x8_s (local.get $a)) (v128.load8x8_s (local.get $b)))))
      (local.set $b (i32.add (local.get $b) (i32.const 8)))
      (br_if $next (i32.lt_u (local.tee $a (i32.add (local.get $a) (i32.const 8))) (local.get $end))))
    (call $integerTotal (local.get $sum)))

  (func $byteDistance (param $a i32) (param $b i32) (result f64)
    (local $end i32) (local $sum v128) (local $gap v128)
    (local.set $end (i32.add (local.get $a) (global.get $stride)))
    (loop $next
      (local.set $gap (i16x8.sub (v128.load8x8_s (local.get $a)) (v128.load8x8_s (local.get $b))))
      (local.set $sum (i32x4.add (local.get $sum) (i32x4.dot_i16x8_s (local.get $gap) (local.get $gap))))
      (local.set $b (i32.add (local.get $b) (i32.const 8)))
      (br_if $next (i32.lt_u (local.tee $a (i32.add (local.get $a) (i32.const 8))) (local.get $end))))
    (f64.neg (call $integerTotal (local.get $sum))))

  (func (export "compare") (param $a i32) (param $b i32) (result f64)
    (call_indirect (type $measure)
      (i32.add (global.get $vectors) (i32.mul (local.get $a) (global.get $stride)))
      (i32.add (global.get $vectors) (i32.mul (local.get $b) (global.get $stride)))
      (global.get $kernel)))

  ;; Compares one vector with the first $count of the list, which must be at least one.
  (func (export "compareList") (param $vector i32) (param $count i32)
    (local $i i32) (local $result i32) (local $other i32) (local $end i32)
    (local.set $vector (i32.add (global.get $vectors) (i32.mul (local.get $vector) (global.get $stride))))
    ;; Reading a word of each cache line first makes the misses overlap. For now each result holds an address and that word.
    (loop $touch
      (local.set $result (i32.add (global.get $results) (i32.shl (local.get $i) (i32.const 3))))
      (local.set $other (i32.add (global.get $vectors) (i32.mul (global.get $stride)
        (i32.load (i32.add (global.get $list) (i32.shl (local.get $i) (i32.const 2)))))))
      (i32.store (local.get $result) (local.get $other))
      (local.set $end (i32.add (local.get $other) (global.get $stride)))
      (loop $line
        (i32.store offset=4 (local.get $result) (i32.load (local.get $other)))
        (br_if $line (i32.lt_u (local.tee $other (i32.add (local.get $other) (i32.const 64))) (local.get $end))))
      (br_if $touch (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $count))))
    (local.set $result (global.get $results))
    (loop $next
      (f64.store (local.get $result)
        (call_indirect (type $measure) (local.get $vector) (i32.load (local.get $result)) (global.get $kernel)))
      (local.set $result (i32.add (local.get $result) (i32.const 8)))
      (br_if $next (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))))
