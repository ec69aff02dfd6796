(** Section 3.3: the size of Pcomp. A row has no more nonzeros than it mentions variables. *)

From Orbitopes Require Import Sums Digraph.

Fixpoint mentions (e : expr) : nat :=
  match e with Zero | One => 0 | Var _ => 1 | Plus a b | Minus a b => mentions a + mentions b end.

Definition nonzero (c : Z) : bool := negb (c =? 0)%Z.

Lemma unit_coefficients k space : NoDup space ->
  filter nonzero (map (coefficient (Var k)) space) = if existsb (var_beq k) space then [1%Z] else [].
Proof.
  induction 1 as [|l space fresh _ IH]; auto. cbn [map filter existsb]. rewrite IH. cbn [coefficient].
  destruct (var_beq_spec l k), (var_beq_spec k l); try congruence; auto. subst.
  now destruct (member_spec _ var_beq_spec space k).
Qed.

Lemma nonzeros_of_combination {A} (f g h : A -> Z) l : (forall k, f k = 0 -> g k = 0 -> h k = 0)%Z ->
  length (filter nonzero (map h l)) <= length (filter nonzero (map f l)) + length (filter nonzero (map g l)).
Proof.
  intros H. induction l as [|k l]; simpl; auto. specialize (H k). unfold nonzero at 1 4 7.
  destruct (Z.eqb_spec (f k) 0), (Z.eqb_spec (g k) 0), (Z.eqb_spec (h k) 0); simpl; lia.
Qed.

Lemma nonzeros_mentioned e space :
  NoDup space -> length (filter nonzero (map (coefficient e) space)) <= mentions e.
Proof.
  intros distinct. induction e as [| |k|a ? b|a ? b]; cbn [mentions].
  1,2: clear; now induction space.
  - rewrite unit_coefficients by auto. destruct existsb; auto.
  - rewrite (nonzeros_of_combination (coefficient a) (coefficient b)); simpl; lia.
  - rewrite (nonzeros_of_combination (coefficient a) (coefficient b)); simpl; lia.
Qed.

Lemma length_for {A B} (body : A -> list B) l bound :
  (forall a, In a l -> length (body a) <= bound) -> length (for a in l, body a) <= length l * bound.
Proof. induction l; simpl; intros; auto. rewrite app_length. apply Nat.add_le_mono; auto. Qed.

Lemma for_for {A B C} (f : B -> list C) (g : A -> list B) l :
  flat_map f (for a in l, g a) = for a in l, flat_map f (g a).
Proof. induction l; simpl; rewrite ?flat_map_app; congruence. Qed.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.

Lemma NoDup_zw_space : NoDup (zw_space p q).
Proof.
  apply NoDup_join; try (apply NoDup_injective, NoDup_cells; congruence).
  now intros k (? & <- & _)%in_map_iff (? & ? & _)%in_map_iff.
Qed.

Lemma mentions_z i j : mentions (z p q i j) <= 1.
Proof. unfold z. destruct among; auto. Qed.

Lemma mentions_w i j : mentions (w p q i j) <= 1.
Proof. unfold w. destruct among, (j =? 0); auto. Qed.

Lemma says_nonnegative e i j : cell p q i j -> constant e = 0%Z ->
  (forall k, coefficient e k = coefficient (Var (w_ (At i j))) k) ->
    is_nonnegativity p q (Nonnegative e) = true.
Proof.
  intros inside zero E. unfold is_nonnegativity, nonzeros. cbn [form]. fold nonzero.
  rewrite (map_ext _ _ E), unit_coefficients, zero by apply NoDup_zw_space.
  destruct (member_spec _ var_beq_spec (zw_space p q) (w_ (At i j))) as [| []]; auto.
  apply in_or_app. right. now apply in_map.
Qed.

Lemma w_inside i j : 1 <= j <= i /\ j <= q /\ i <= p -> w p q i j = Var (w_ (At i j)).
Proof. unfold w. now destruct (cell_spec p q i j). Qed.

(** Bounds the total number of [items], such as nonzeros, if a row with n variables has at most [most n]. *)
Section Counting.
Variables (A : Type) (items : row -> list A) (most : nat -> nat).
Hypothesis few : forall r n, mentions (form r) <= n -> length (items r) <= most n.

Let counted r := if is_nonnegativity p q r then [] else items r.

Lemma count_row r n : mentions (form r) <= n -> length (flat_map counted [r]) <= most n.
Proof. intros ?%few. simpl. rewrite app_nil_r. unfold counted. destruct is_nonnegativity; simpl; lia. Qed.

Lemma count_table rows columns (r : nat -> nat -> row) n :
  (forall i, length (columns i) <= q) -> (forall i j, mentions (form (r i j)) <= n) ->
  length (flat_map counted (for i in rows, for j in columns i, [r i j])) <= length rows * (q * most n).
Proof.
  intros narrow short. rewrite for_for. apply length_for. intros i _.
  rewrite for_for, (length_for _ _ (most n)) by auto using count_row. now apply Nat.mul_le_mono_r.
Qed.

Ltac count_mentions :=
  intros; cbn [form mentions];
  repeat match goal with
  | |- context [z p q ?i ?j] => generalize (z p q i j), (mentions_z i j); intros ? ?
  | |- context [w p q ?i ?j] => generalize (w p q i j), (mentions_w i j); intros ? ?
  end; lia.

Lemma count_Pcomp :
  length (for r in counted_rows p q, items r) <=
    2 * (p - 1) * q * most 2 + most 1 + p * q * (most 4 + most 2).
Proof.
  replace (for r in counted_rows p q, items r) with (flat_map counted (Pcomp_rows p q))
    by (unfold counted_rows, counted; induction (Pcomp_rows p q) as [|r ? IH]; simpl; auto;
        rewrite IH; now destruct (is_nonnegativity p q r)).
  unfold Pcomp_rows, for_cells. rewrite (range_first 0 (p - 1)) by lia.
  change (0 :: range 1 (p - 1)) with ([0] ++ range 1 (p - 1)). rewrite !flat_map_app, !app_length.
  assert (first : length (flat_map counted (for i in [0], for j in range 0 (width q (i + 1) - 1),
                            [0 <== w p q (i + 1) (j + 1) - w p q i (j + 1)])) <= 0).
  { cbn [flat_map]. rewrite range_first, range_empty by indices. simpl. unfold counted.
    rewrite (says_nonnegative _ 1 1); auto; [apply cell_iff; lia | |];
      rewrite w_inside by lia; unfold w; destruct (cell_spec p q 0 1); try lia; auto.
    intros k. cbn [coefficient Nat.eqb]. lia. }
  assert (last : length (flat_map counted (for i in range 1 p, [0 <== w p q i (width q i)])) <= 0).
  { rewrite for_for, (length_for _ _ 0); [lia|]. intros i ?%in_range. simpl. unfold counted.
    rewrite w_inside, (says_nonnegative _ i (width q i)); auto; [apply cell_iff; indices | | indices].
    intros k. cbn [coefficient]. lia. }
  eapply Nat.le_trans.
  - repeat apply Nat.add_le_mono;
      [exact first | apply count_table with (n := 2) .. | apply count_row with (n := 1)
      | apply count_table with (n := 4) | apply count_table with (n := 2) | exact last];
      try (intros; rewrite range_length; indices); count_mentions.
  - rewrite !range_length, !pred_succ. lia.
Qed.
End Counting.

Lemma few_rows_and_nonzeros_holds : few_rows_and_nonzeros p q.
Proof.
  split.
  - replace (length (counted_rows p q)) with (length (for r in counted_rows p q, [tt]))
      by (induction (counted_rows p q); simpl; auto).
    eapply Nat.le_lt_trans; [now apply (count_Pcomp _ (fun _ => [tt]) (fun _ => 1)) | nia].
  - eapply Nat.le_lt_trans; [apply (count_Pcomp _ (nonzeros p q) (fun n => n)) | nia].
    intros r n <-. apply nonzeros_mentioned, NoDup_zw_space.
Qed.

Lemma variable_count : length (zw_space p q) = 2 * length (cells p q).
Proof. unfold zw_space. rewrite app_length, !map_length. lia. Qed.

Lemma row_length i : length (row_ q i) = min i q.
Proof. unfold row_, bar. rewrite map_length, range_length. indices. Qed.

Lemma cell_count : length (cells p q) <= 1 + (p - 1) * q.
Proof.
  unfold cells. rewrite range_first by lia. cbn [flat_map].
  rewrite app_length, row_length. apply Nat.add_le_mono; [lia|].
  rewrite (length_for _ _ q), range_length by (intros; rewrite row_length; lia). apply le_n.
Qed.

Theorem size_holds : size p q.
Proof. split; [rewrite variable_count; pose proof cell_count; nia | apply few_rows_and_nonzeros_holds]. Qed.

Lemma size_as_printed_true : q <> 1 -> size_as_printed p q.
Proof. split; [rewrite variable_count; pose proof cell_count; nia | apply few_rows_and_nonzeros_holds]. Qed.

Lemma size_as_printed_false : q = 1 -> ~ size_as_printed p q.
Proof.
  intros one [fewer _]. rewrite variable_count in fewer.
  assert (all : forall n a, length (for i in seq (S a) n, row_ q i) = n).
  { induction n; intros; cbn [seq flat_map]; auto. rewrite app_length, row_length, IHn. lia. }
  unfold cells in fewer. rewrite range_from_1, all in fewer. nia.
Qed.
End Size.
