(** Lemma 5, by summation by parts from the right. *)

From Orbitopes Require Import Sums.

Theorem majorization_holds n : majorization n.
Proof.
  intros xs ys alpha beta nonneg tails first rising below.
  destruct (Nat.eq_dec n 0) as [-> | ?]; [rewrite range_empty by lia; simpl; lra|].
  assert (gap : forall j, j <= n -> 1 <= j ->
    (beta j * (sum ys (range j n) - sum xs (range j n)) <=
     sum (fun j => beta j * ys j) (range j n) - sum (fun j => alpha j * xs j) (range j n))%R).
  { refine (downward_induction _ _ _ _).
    - intros. rewrite range_first, range_empty by lia. simpl.
      specialize (nonneg n ltac:(lia)). specialize (below n ltac:(lia)). nra.
    - intros j ? IH ?. rewrite range_first by lia. simpl. specialize (IH ltac:(lia)).
      specialize (nonneg j ltac:(lia)). specialize (below j ltac:(lia)).
      specialize (rising j ltac:(lia)). specialize (tails (S j) ltac:(lia)). successors. nra. }
  specialize (gap 1 ltac:(lia) ltac:(lia)). specialize (tails 1 ltac:(lia)). nra.
Qed.
