(** A 0/1 point is given by a choice: the column of each row's 1, or 0 for none. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Extension.

Definition choice := nat -> nat.

(** The number of columns in use after row i. It is also the column of the path's node in that row. *)
Fixpoint opened (c : choice) (i : nat) : nat := match i with 0 => 0 | S k => max (opened c k) (c i) end.

Definition indicator (b : bool) : R := if b then 1%R else 0%R.
Definition choice_x (c : choice) : table := fun i j => indicator (c i =? j).
Definition choice_w (c : choice) : table := fun i j => indicator (j <=? opened c i).

Lemma opened_bounds c i k : 1 <= i <= k -> c i <= opened c k.
Proof. intros [? H]. induction H; [destruct i|]; simpl; lia. Qed.

Lemma sum_chosen (f : nat -> R) c a b :
  sum (fun j => f j * indicator (c =? j))%R (range a b) = if (a <=? c) && (c <=? b) then f c else 0%R.
Proof.
  compare_all; simpl; try (apply sum_zero; intros j ?%in_range; compare_all; simpl; lra).
  rewrite (sum_single _ _ c); [| apply NoDup_range | now apply in_range | intros]; compare_all; simpl; lra.
Qed.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Implicit Types c : choice.

(** Each row takes a column in use, or the next one. *)
Definition admissible c : Prop := forall i, i < p -> c (S i) <= q /\ c (S i) <= S (opened c i).
Definition full c : Prop := forall i, 1 <= i <= p -> c i <> 0.

Lemma opened_inside c i : admissible c -> i <= p -> opened c i <= i /\ opened c i <= q.
Proof. intros H. induction i; simpl; [lia|]. specialize (H i). lia. Qed.

Lemma choice_inside c i : admissible c -> 1 <= i <= p -> c i <= i /\ c i <= q.
Proof. intros H ?. pose proof (opened_inside c i H). pose proof (opened_bounds c i i). lia. Qed.

Lemma choice_bar c i j : admissible c -> 1 <= i <= p -> bar_sum q (choice_x c) i j = indicator (j <=? c i).
Proof.
  intros H range. apply (choice_inside c i H) in range. unfold bar_sum.
  rewrite (sum_ext _ (fun j => 1 * indicator (c i =? j))%R), sum_chosen by (intros; now rewrite Rmult_1_l).
  unfold width. now compare_all.
Qed.

Lemma choice_staircase c : admissible c -> staircase p q (choice_w c).
Proof.
  intros H. unfold choice_w. split.
  - intros i ?%(opened_inside c i H). split; intros; now compare_all.
  - intros i j ?%H. cbn [opened]. compare_all; simpl; lra.
Qed.

Lemma choice_coupled c : admissible c -> coupled p q (choice_x c) (choice_w c).
Proof.
  intros H i j row ? ?. rewrite choice_bar by (auto; lia). apply H in row.
  unfold choice_x, choice_w. cbn [opened]. compare_all; simpl; lra.
Qed.

Definition vertex c : point := assemble p (choice_x c) (choice_w c).
Definition is_vertex (v : point) : Prop := exists c, admissible c /\ v = vertex c.

Lemma vertex_in_P v : is_vertex v -> P p q v.
Proof. intros (c & ? & ->). apply assemble_in_P; auto using choice_staircase, choice_coupled. Qed.

Lemma vertex_integer c k : exists n : Z, vertex c k = IZR n.
Proof.
  assert (bit : forall b, indicator b = IZR (Z.b2z b)) by now intros [].
  destruct k as [[]|[]| |]; simpl; unfold choice_x, choice_w; rewrite ?bit, <- ?minus_IZR; eauto.
Qed.

Lemma vertex_filled c : admissible c -> filled p q (vertex c) <-> full c.
Proof.
  intros H. unfold filled. change (x_table (vertex c)) with (choice_x c).
  split; intros rows i range; specialize (rows i range); revert rows; rewrite choice_bar by auto;
    compare_all; simpl; intros; (lia || lra).
Qed.
End Size.
