;; Set operations on windows of bits. Each takes the addresses of windows, and changes the first.
(module
  (import "space" "memory" (memory 1))
  ;; The bytes of one window, a multiple of 16.
  (import "space" "size" (global $size i32))

  ;; Adds the bits that both $a and $b have.
  (func (export "addShared") (param $to i32) (param $a i32) (param $b i32)
    (local $end i32)
    (local.set $end (i32.add (local.get $to) (global.get $size)))
    (loop $next
      (v128.store (local.get $to)
        (v128.or (v128.load (local.get $to)) (v128.and (v128.load (local.get $a)) (v128.load (local.get $b)))))
      (local.set $a (i32.add (local.get $a) (i32.const 16)))
      (local.set $b (i32.add (local.get $b) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 16))) (local.get $end)))))

  ;; Keeps the bits at which $mask has $wanted, which is 0 or 1.
  (func (export "keep") (param $to i32) (param $mask i32) (param $wanted i32)
    (local $end i32) (local $flip v128)
    (local.set $end (i32.add (local.get $to) (global.get $size)))
    (local.set $flip (i32x4.splat (i32.sub (local.get $wanted) (i32.const 1))))
    (loop $next
      (v128.store (local.get $to)
        (v128.and (v128.load (local.get $to)) (v128.xor (v128.load (local.get $mask)) (local.get $flip))))
      (local.set $mask (i32.add (local.get $mask) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 16))) (local.get $end)))))

  (func (export "count") (param $at i32) (result i32)
    (local $end i32) (local $count i64)
    (local.set $end (i32.add (local.get $at) (global.get $size)))
    (loop $next
      (local.set $count (i64.add (local.get $count)
        (i64.add (i64.popcnt (i64.load (local.get $at))) (i64.popcnt (i64.load offset=8 (local.get $at))))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i32.wrap_i64 (local.get $count)))

  ;; Writes $base plus the index of each bit from $at up to $end, at address 0 and on, and returns how many. A loop over
  ;; each word's bits would end unpredictably, so they are written six at a time and the spare ones overwritten.
  (func (export "list") (param $at i32) (param $end i32) (param $base i32) (result i32)
    (local $word i64) (local $out i32) (local $listEnd i32)
    (loop $nextWord
      (local.set $word (i64.load (local.get $at)))
      (local.set $out (local.get $listEnd))
      (local.set $listEnd (i32.add (local.get $out) (i32.shl (i32.wrap_i64 (i64.popcnt (local.get $word))) (i32.const 2))))
      (loop $nextBits
        (i32.store offset=0 (local.get $out) (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $word)))))
        (local.set $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1))))
        (i32.store offset=4 (local.get $out) (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $word)))))
        (local.set $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1))))
        (i32.store offset=8 (local.get $out) (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $word)))))
        (local.set $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1))))
        (i32.store offset=12 (local.get $out) (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $word)))))
        (local.set $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1))))
        (i32.store offset=16 (local.get $out) (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $word)))))
        (local.set $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1))))
        (i32.store offset=20 (local.get $out) (i32.add (local.get $base) (i32.wrap_i64 (i64.ctz (local.get $word)))))
        (local.set $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1))))
        (local.set $out (i32.add (local.get $out) (i32.const 24)))
        (br_if $nextBits (i64.ne (local.get $word) (i64.const 0))))
      (local.set $base (i32.add (local.get $base) (i32.const 64)))
      (br_if $nextWord (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
    (i32.shr_u (local.get $listEnd) (i32.const 2))))
