;; The steps of word2vec with 128-bit SIMD. Threads share the memory and take no locks: a lost update does no harm.
(module
  (import "space" "memory" (memory 1 65536 shared))
  ;; The bytes of one vector, a multiple of 16.
  (import "space" "stride" (global $stride i32))

  ;; Adds $scale times the vector at $from to the one at $to.
  (func $add (export "add") (param $to i32) (param $from i32) (param $scale f32)
    (local $end i32) (local $scales v128)
    (local.set $end (i32.add (local.get $to) (global.get $stride)))
    (local.set $scales (f32x4.splat (local.get $scale)))
    (loop $next
      (v128.store (local.get $to)
        (f32x4.add (v128.load (local.get $to)) (f32x4.mul (local.get $scales) (v128.load (local.get $from)))))
      (local.set $from (i32.add (local.get $from) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 16))) (local.get $end)))))

  (func (export "clear") (param $at i32)
    (local $end i32)
    (local.set $end (i32.add (local.get $at) (global.get $stride)))
    (loop $next
      (v128.store (local.get $at) (v128.const i32x4 0 0 0 0))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  ;; One step of logistic regression: moves $output so that its product with $input predicts $truth, and adds the move
  ;; that $input should make to $gradient.
  (func (export "learn") (param $input i32) (param $output i32) (param $gradient i32) (param $truth f32) (param $rate f32)
    (local $i i32) (local $sum v128) (local $x f32) (local $steps v128) (local $old v128)
    (loop $multiply
      (local.set $sum (f32x4.add (local.get $sum) (f32x4.mul
        (v128.load (i32.add (local.get $input) (local.get $i)))
        (v128.load (i32.add (local.get $output) (local.get $i))))))
      (br_if $multiply (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (global.get $stride))))
    (local.set $x (f32.add
      (f32.add (f32x4.extract_lane 0 (local.get $sum)) (f32x4.extract_lane 1 (local.get $sum)))
      (f32.add (f32x4.extract_lane 2 (local.get $sum)) (f32x4.extract_lane 3 (local.get $sum)))))
    ;; The logistic function is 1/2 + tanh(x/2)/2, and up to 6 tanh(x/2) is close to x(108 + x²)/(216 + 18x²).
    (local.set $x (f32.max (f32.const -6) (f32.min (f32.const 6) (local.get $x))))
    (local.set $steps (f32x4.splat (f32.mul (local.get $rate) (f32.sub (f32.sub (local.get $truth) (f32.const 0.5))
      (f32.div
        (f32.mul (local.get $x) (f32.add (f32.const 108) (f32.mul (local.get $x) (local.get $x))))
        (f32.add (f32.const 432) (f32.mul (f32.const 36) (f32.mul (local.get $x) (local.get $x)))))))))
    (local.set $i (i32.add (local.get $output) (global.get $stride)))
    (loop $move
      (local.set $old (v128.load (local.get $output)))
      (v128.store (local.get $gradient)
        (f32x4.add (v128.load (local.get $gradient)) (f32x4.mul (local.get $steps) (local.get $old))))
      (v128.store (local.get $output)
        (f32x4.add (local.get $old) (f32x4.mul (local.get $steps) (v128.load (local.get $input)))))
      (local.set $input (i32.add (local.get $input) (i32.const 16)))
      (local.set $gradient (i32.add (local.get $gradient) (i32.const 16)))
      (br_if $move (i32.lt_u (local.tee $output (i32.add (local.get $output) (i32.const 16))) (local.get $i))))))
