/** `(burn n)` makes `n` times 10,000 hashes. `(overrun)` hashes until a block's budget is spent. */
export const BURNER_SOURCE = `
(define-constant TEN (list 0 1 2 3 4 5 6 7 8 9))
(define-constant THOUSAND (list ${'0 '.repeat(1000)}))
(define-private (hash (i int) (seed (buff 32))) (sha256 seed))
(define-private (hashes (i int) (seed (buff 32))) (fold hash THOUSAND seed))
(define-private (round (i int) (seed (buff 32))) (fold hashes TEN seed))
(define-read-only (burn (n uint)) (fold round (unwrap-panic (slice? THOUSAND u0 n)) 0x00))
(define-private (more (i int) (seed (buff 32))) (burn u1000))
(define-read-only (overrun) (fold more THOUSAND 0x00))`;
