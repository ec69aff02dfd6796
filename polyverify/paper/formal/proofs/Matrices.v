(** The lexicographically sorted matrices are the matrices of the admissible choices. *)

From Orbitopes Require Import Sums Choices.

Lemma in_words {A} (letters : list A) n word :
  In word (words letters n) <-> length word = n /\ Forall (fun a => In a letters) word.
Proof.
  revert word. induction n; intros word; cbn [words].
  - split; [intros [<- | []]; auto | intros [->%length_zero_iff_nil _]; now left].
  - rewrite in_flat_map. split.
    + intros (a & ? & (rest & <- & [<- ?]%IHn)%in_map_iff). auto.
    + intros [size all]. destruct all as [|a rest]; [easy|]. injection size as ?. exists a. split; auto.
      now apply in_map, IHn.
Qed.

Lemma NoDup_words (letters : list nat) n : NoDup letters -> NoDup (words letters n).
Proof.
  intros distinct. induction n; cbn [words]; [now repeat constructor|]. apply (NoDup_for (hd 0)); auto.
  - intros. apply NoDup_injective; congruence.
  - now intros a word (rest & <- & _)%in_map_iff.
Qed.

Definition bit (c j : nat) : nat := if c =? j then 1 else 0.

Lemma bits_sum c a n : list_sum (map (bit c) (seq a n)) = if (a <=? c) && (c <? a + n) then 1 else 0.
Proof.
  revert a. induction n; intros a; cbn [seq map list_sum fold_right]; [now compare_all|].
  fold (list_sum (map (bit c) (seq (S a) n))). rewrite IHn. unfold bit. now compare_all.
Qed.

Lemma row_is_bits r a : 1 <= a -> Forall (fun b => In b [0; 1]) r -> list_sum r <= 1 ->
  exists c, (c = 0 \/ a <= c < a + length r) /\ r = map (bit c) (seq a (length r)).
Proof.
  intros positive bits. revert a positive.
  induction bits as [|b r value _ IH]; simpl; intros a ? ones; [exists 0; auto|].
  destruct (IH (S a)) as (c & place & E); try lia. destruct value as [<- | [<- | []]].
  - exists c. split; [lia|]. rewrite <- E. unfold bit. now compare_all.
  - exists a. split; [lia|].
    assert (c = 0) as -> by (revert ones; rewrite E, bits_sum; compare_all; simpl; lia).
    f_equal; [unfold bit; now compare_all|]. rewrite E at 1. apply map_ext_in. intros j ?%in_seq. unfold bit.
    now compare_all.
Qed.

Lemma list_is_tabulated {A} (good : nat -> Prop) (f : nat -> A) l a :
  Forall (fun r => exists c, good c /\ r = f c) l ->
  exists c, (forall i, a <= i < a + length l -> good (c i)) /\ l = map (fun i => f (c i)) (seq a (length l)).
Proof.
  intros H. revert a. induction H as [|r l (first & ? & ->) _ IH]; intros a; simpl.
  - exists (fun _ => 0). split; auto. lia.
  - destruct (IH (S a)) as (c & rest & E). exists (fun i => if i =? a then first else c i). split.
    + intros. compare_all; auto. apply rest. lia.
    + rewrite Nat.eqb_refl. f_equal. rewrite E at 1. apply map_ext_in. intros i ?%in_seq. now compare_all.
Qed.

Lemma nth_tabulated (f : nat -> nat) n j : 1 <= j <= n -> nth (j - 1) (map f (seq 1 n)) 0 = f j.
Proof.
  intros. rewrite (nth_indep _ 0 (f 0)), map_nth, seq_nth by (rewrite ?map_length, ?seq_length; lia). f_equal.
  lia.
Qed.

(** Two columns share no row, so they first differ where either has its first 1. *)
Lemma lex_ge_columns (c : choice) j a n :
  lex_ge (map (fun i => bit (c i) j) (seq a n)) (map (fun i => bit (c i) (S j)) (seq a n)) = true <->
  forall i, a <= i < a + n -> c i = S j -> exists k, a <= k < i /\ c k = j.
Proof.
  revert a. induction n; intros a; cbn [seq map lex_ge]; [intuition lia|]. unfold bit at 1 2 3 4.
  destruct (Nat.eqb_spec (c a) j), (Nat.eqb_spec (c a) (S j)); try lia; simpl.
  - split; auto. intros _ i ? ?. exists a. destruct (Nat.eq_dec a i); subst; lia.
  - split; [easy|]. intros H. destruct (H a); lia.
  - rewrite IHn. split; intros H i ? ?.
    + destruct (H i) as (k & ?); [destruct (Nat.eq_dec a i); subst; lia | auto | exists k; lia].
    + destruct (H i) as (k & ?); try lia. exists k. destruct (Nat.eq_dec a k); subst; lia.
Qed.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Implicit Types c : choice.

Definition matrix_of c : matrix := map (fun i => map (bit (c i)) (seq 1 q)) (seq 1 p).

Lemma column_of c j : 1 <= j <= q -> column (matrix_of c) j = map (fun i => bit (c i) j) (seq 1 p).
Proof. intros. unfold column, matrix_of. rewrite map_map. apply map_ext. intros. now apply nth_tabulated. Qed.

Lemma entry_of c i j : 1 <= i <= p -> 1 <= j <= q -> entry (matrix_of c) i j = bit (c i) j.
Proof. intros. unfold entry. now rewrite column_of, nth_tabulated. Qed.

Lemma opened_columns_used c i j :
  admissible p q c -> i <= p -> 1 <= j <= opened c i -> exists k, 1 <= k <= i /\ c k = j.
Proof.
  intros H. induction i; simpl; intros; [lia|]. destruct (le_lt_dec j (opened c i)).
  - destruct IHi as (k & ?); try lia. exists k. lia.
  - exists (S i). specialize (H i). lia.
Qed.

Lemma sorted_iff_admissible c : (forall i, 1 <= i <= p -> c i <= q) ->
  forallb (fun j => lex_ge (column (matrix_of c) (j - 1)) (column (matrix_of c) j)) (range 2 q) = true <->
  admissible p q c.
Proof.
  intros within. rewrite forallb_forall. split.
  - intros sorted i ?. specialize (within (S i) ltac:(lia)). split; auto.
    destruct (c (S i)) as [|[|j]] eqn:E; try lia. specialize (sorted (S (S j)) ltac:(apply in_range; lia)).
    rewrite pred_succ, !column_of, lex_ge_columns in sorted by lia.
    destruct (sorted (S i)) as (k & ? & ?); try lia. pose proof (opened_bounds c k i). lia.
  - intros H [|j] ?%in_range; [lia|]. rewrite pred_succ, !column_of, lex_ge_columns by lia.
    intros [|i] ? ?; [lia|]. pose proof (H i). destruct (opened_columns_used c i j H) as (k & ?); try lia.
    exists k. lia.
Qed.

Theorem in_sorted_matrices allowed M : (forall ones, allowed ones = true -> ones <= 1) ->
  In M (sorted_matrices p q allowed) <->
  exists c, admissible p q c /\ (forall i, 1 <= i <= p -> allowed (min (c i) 1) = true) /\ M = matrix_of c.
Proof.
  intros at_most_one. unfold sorted_matrices, matrix. rewrite filter_In, in_words.
  assert (ones : forall k, k <= q -> list_sum (map (bit k) (seq 1 q)) = min k 1).
  { intros. rewrite bits_sum. compare_all; simpl; lia. }
  split.
  - intros [[height rows] sorted].
    destruct (list_is_tabulated (fun k => k <= q /\
      allowed (min k 1) = true) (fun k => map (bit k) (seq 1 q)) M 1)
      as (c & good & E).
    + revert rows. apply Forall_impl. intros r [[breadth bits]%in_words ok]%filter_In.
      destruct (row_is_bits r 1) as (k & ? & E); auto. rewrite breadth in *.
      exists k. rewrite <- ones, <- E by lia. intuition lia.
    + rewrite height in *. fold (matrix_of c) in E. subst M. exists c. split; [|split]; auto.
      * apply sorted_iff_admissible; auto. intros. apply good. lia.
      * intros. apply good. lia.
  - intros (c & H & ok & ->).
    assert (within : forall i, 1 <= i <= p -> c i <= q) by (intros; now apply (choice_inside p q)).
    split; [split | now apply sorted_iff_admissible]; unfold matrix_of; [now rewrite map_length, seq_length|].
    apply Forall_map, Forall_forall. intros i ?%in_seq. apply filter_In. split.
    + apply in_words. rewrite map_length, seq_length. split; auto.
      apply Forall_map, Forall_forall. intros j _. unfold bit. compare_all; simpl; auto.
    + rewrite ones by (apply within; lia). apply ok. lia.
Qed.

Lemma in_packing_matrices M : In M (packing_matrices p q) <-> exists c, admissible p q c /\ M = matrix_of c.
Proof.
  unfold packing_matrices. rewrite in_sorted_matrices by now intros ? ?%Nat.leb_le.
  split; intros (c & H); exists c; intuition. apply Nat.leb_le. lia.
Qed.

Lemma in_partitioning_matrices M :
  In M (partitioning_matrices p q) <-> exists c, (admissible p q c /\ full p c) /\ M = matrix_of c.
Proof.
  unfold partitioning_matrices, full. rewrite in_sorted_matrices by (intros ? ?%Nat.eqb_eq; lia).
  setoid_rewrite Nat.eqb_eq. split.
  - intros (c & ? & rows & ?). exists c. do 2 (split; auto). intros i ?%rows. lia.
  - intros (c & [? rows] & ?). exists c. do 2 (split; auto). intros i ?%rows. lia.
Qed.

Lemma zero_above_diagonal M i j : In M (packing_matrices p q) -> 1 <= i < j -> entry M i j = 0.
Proof.
  intros (c & H & ->)%in_packing_matrices ?. destruct (le_lt_dec i p).
  - destruct (le_lt_dec j q).
    + rewrite entry_of by lia. pose proof (choice_inside p q sizes c i H). unfold bit. now compare_all.
    + unfold entry, column, matrix_of. rewrite map_map, nth_tabulated by lia.
      apply nth_overflow. rewrite map_length, seq_length. lia.
  - apply nth_overflow. unfold column, matrix_of. rewrite !map_length, seq_length. lia.
Qed.
End Size.
