(** Theorem 11 and Corollary 8. An entry of w is at most the weight of each of its shifted columns,
    and the table m holds the least such weight. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Paths Extension Projection.

Lemma m_column_zero u i : m u i 0 = 1%R.
Proof. now destruct i. Qed.

Lemma m_above_diagonal u i j : i < j -> m u i j = 0%R.
Proof. intros. destruct j; [lia|]. destruct i; cbn [m]; now compare_all. Qed.

Lemma m_step u i j : j <= i -> m u (S i) (S j) = Rmin (m u i j) (m u i (S j) + x_table u (S i) (S j)).
Proof. intros. cbn [m]. now compare_all. Qed.

Lemma weight_down u start G i j :
  value u (x (S_nodes start (G ++ [Down i j]))) = (value u (x (S_nodes start G)) + x_table u (S i) j)%R.
Proof.
  rewrite S_nodes_last, !value_x, sum_app. unfold x_table. cbn [is_diagonal sum head]. successors. lra.
Qed.

Lemma weight_diag u start G i j :
  value u (x (S_nodes start (G ++ [Diag i j]))) = value u (x (S_nodes start G)).
Proof. rewrite S_nodes_last. cbn [is_diagonal]. now rewrite app_nil_r. Qed.

Lemma weight_start u i j : value u (x (S_nodes (At i j) [])) = x_table u i j.
Proof. rewrite value_x. unfold x_table. simpl. lra. Qed.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Implicit Types u : point.

Definition nonnegative u : Prop := forall i j, 1 <= j <= i /\ j <= q /\ i <= p -> (0 <= x_table u i j)%R.

Definition obeys_SCIs u : Prop := forall l i j G, 1 <= l -> i < p -> j < q -> path p q (At l l) (At i j) G ->
  (bar_sum q (x_table u) (S i) (S j) <= value u (x (S_nodes (At l l) G)))%R.

Lemma nonnegativity_iff u : solutions (nonnegativity p q) u <-> nonnegative u.
Proof.
  unfold nonnegativity, nonnegative, x_table. rewrite solutions_for. split.
  - intros H i j inside%cell_iff%H%solutions_le. rewrite value_x in inside. simpl in inside. lra.
  - intros H v (i & j & -> & ?%H)%in_cells. rewrite solutions_le, value_x. simpl. lra.
Qed.

Lemma SCIs_iff u : solutions (shifted_column_inequalities p q) u <-> obeys_SCIs u.
Proof.
  unfold shifted_column_inequalities. repeat setoid_rewrite solutions_for.
  setoid_rewrite in_range. setoid_rewrite in_paths. setoid_rewrite solutions_le.
  setoid_rewrite (value_bar p q sizes). split.
  - intros H l i j G ? ? ? along. pose proof (path_stays_right p q sizes _ _ _ _ _ along).
    apply H; try lia. successors. split; auto. apply path_length in along. simpl in along. lia.
  - intros H [|i] ? [|j] ? l ? G [along _]; try lia. successors. apply H; auto; lia.
Qed.

Lemma Q_iff u :
  Q p q u <-> nonnegative u /\ (forall i, 1 <= i <= p -> (bar_sum q (x_table u) i 1 <= 1)%R) /\ obeys_SCIs u.
Proof.
  unfold Q, Q_rows, row_sum_inequalities, row_.
  rewrite !solutions_app, nonnegativity_iff, SCIs_iff, solutions_for.
  setoid_rewrite in_range. setoid_rewrite solutions_le. now setoid_rewrite (value_bar p q sizes).
Qed.

Lemma Q_part_iff u : Q_part p q u <-> Q p q u /\ filled p q u.
Proof.
  unfold Q_part, Q_part_rows.
  rewrite Q_iff, !solutions_app, nonnegativity_iff, SCIs_iff, row_sum_equations_iff by auto.
  enough (filled p q u -> forall i, 1 <= i <= p -> (bar_sum q (x_table u) i 1 <= 1)%R) by tauto.
  intros H i ?%H. lra.
Qed.

Lemma w_below_shifted_columns u w l : staircase p q w -> coupled p q (x_table u) w -> 1 <= l <= q ->
  forall i j G, path p q (At l l) (At i j) G -> 1 <= j /\ (w i j <= value u (x (S_nodes (At l l) G)))%R.
Proof.
  intros [pad step] bound ?. apply grid_path_induction; auto.
  - rewrite weight_start. destruct l; [lia|]. destruct (bound l l) as [H5 _]; try lia.
    rewrite (padded_zero p q sizes w l) in H5 by (auto; lia). split; [lia | lra].
  - intros i [|j] G arc [? ?]; [lia|]. simpl in arc. rewrite weight_down. destruct (bound i j); try lia.
    split; [lia | lra].
  - intros i j G arc [? ?]. simpl in arc. rewrite weight_diag. destruct (step i j); try lia.
    split; [lia | lra].
Qed.

Lemma liftable_in_Q u : liftable p q u -> Q p q u.
Proof.
  intros (w & stairs & bound). apply Q_iff. split; [|split].
  - exact (coupled_nonneg p q sizes _ w stairs bound).
  - intros. apply (coupled_row p q sizes _ w); auto; lia.
  - intros l i j G ? row ? along. pose proof (path_stays_right p q sizes _ _ _ _ _ along).
    apply (w_below_shifted_columns u w) in along as [_ ?]; auto; [|lia].
    destruct (bound i j), (proj2 stairs i j row); try lia. lra.
Qed.

(** m, cut off after column q *)
Definition lightest u : table := fun i j => if j <=? q then m u i j else 0%R.

Lemma lightest_padded u : padded p q (lightest u).
Proof.
  intros i _. unfold lightest. split; [apply m_column_zero|]. intros. compare_all; auto.
  apply m_above_diagonal. lia.
Qed.

Lemma m_interlaced u :
  nonnegative u -> forall i j, i < p -> j < q -> (m u i (S j) <= m u (S i) (S j) <= m u i j)%R.
Proof.
  intros nonneg.
  assert (step : forall i j, i < p -> j < q -> (m u i (S j) <= m u i j)%R ->
    (m u i (S j) <= m u (S i) (S j) <= m u i j)%R).
  { intros i j ? ? ?. destruct (le_lt_dec j i); [|rewrite !m_above_diagonal by lia; lra].
    rewrite m_step by auto. specialize (nonneg (S i) (S j) ltac:(lia)).
    split; [apply Rmin_glb; lra | apply Rmin_l]. }
  assert (at_most_one : forall i j, (m u i j <= 1)%R).
  { induction i; intros [|j]; cbn [m]; try lra. compare_all; [lra|].
    eapply Rle_trans; [apply Rmin_l | auto]. }
  induction i; intros j ? ?; apply step; auto; destruct j; try (rewrite m_column_zero; apply at_most_one).
  - simpl. lra.
  - destruct (IHi j), (IHi (S j)); try lia. lra.
Qed.

Lemma lightest_staircase u : nonnegative u -> staircase p q (lightest u).
Proof.
  intros. apply staircase_intro; auto using lightest_padded; intros; unfold lightest; compare_all;
    now apply m_interlaced.
Qed.

Lemma m_is_a_shifted_column u i j : nonnegative u -> i <= p -> j <= i -> j <= q ->
  (1 <= m u i j)%R \/ exists l G, 1 <= l /\ path p q (At l l) (At i j) G /\
    value u (x (S_nodes (At l l) G)) = m u i j.
Proof.
  intros nonneg. revert j. induction i; intros [|j] ? ? ?; try (rewrite m_column_zero; left; lra); [lia|].
  rewrite m_step by lia. apply Rmin_case.
  - destruct (IHi j) as [| (l & G & ? & ? & ?)]; auto; try lia. right. exists l, (G ++ [Diag i j]).
    rewrite weight_diag. repeat split; auto. apply path_diag; simpl; auto; lia.
  - destruct (Nat.eq_dec i j) as [-> | ?].
    + right. exists (S j), []. rewrite weight_start, m_above_diagonal by lia.
      repeat split; [lia | constructor | lra].
    + specialize (nonneg (S i) (S j) ltac:(lia)).
      destruct (IHi (S j)) as [| (l & G & ? & ? & ?)]; try lia; [left; lra|].
      right. exists l, (G ++ [Down i (S j)]). rewrite weight_down. repeat split; auto; [|lra].
      apply path_down; simpl; auto; lia.
Qed.

Lemma bar_within_row u i j :
  nonnegative u -> i <= p -> (bar_sum q (x_table u) i (S j) <= bar_sum q (x_table u) i 1)%R.
Proof.
  intros nonneg ?. induction j; [lra|]. destruct (le_lt_dec (S j) (width q i)).
  - rewrite (bar_sum_step p q sizes _ i (S j)) in IHj by indices. specialize (nonneg i (S j) ltac:(indices)).
    lra.
  - rewrite (bar_sum_empty p q) in IHj |- * by indices. lra.
Qed.

Lemma Q_coupled u : Q p q u -> coupled p q (x_table u) (lightest u).
Proof.
  intros (nonneg & rows & SCIs)%Q_iff.
  assert (below : forall i j, i < p -> j <= q -> (bar_sum q (x_table u) (S i) (S j) <= m u i j)%R).
  { intros i j ? ?. destruct (le_lt_dec (S j) (width q (S i))).
    - destruct (m_is_a_shifted_column u i j) as [| (start & G & ? & ? & <-)]; auto; try indices;
        [|apply SCIs; auto; indices].
      pose proof (bar_within_row u (S i) j nonneg ltac:(lia)). specialize (rows (S i) ltac:(lia)). lra.
    - rewrite (bar_sum_empty p q) by indices.
      pose proof (staircase_bounds p q sizes _ i j (lightest_staircase u nonneg) ltac:(lia)) as [H1 _].
      revert H1. unfold lightest. now compare_all. }
  intros i j ? ? ?. unfold lightest. compare_all. rewrite m_step by auto. split.
  - pose proof (Rmin_r (m u i j) (m u i (S j) + x_table u (S i) (S j))). lra.
  - apply Rmin_glb; [apply below; lia|]. rewrite (bar_sum_step p q) by lia.
    specialize (below i (S j) ltac:(lia) ltac:(lia)). lra.
Qed.

Theorem sci_holds : sci p q.
Proof.
  intros u. rewrite O_pack_iff by auto. split; [apply liftable_in_Q|].
  intros H. exists (lightest u). split; [now apply lightest_staircase, Q_iff | now apply Q_coupled].
Qed.

Theorem partitioning_holds : partitioning p q.
Proof. split; [now apply P_part_projects|]. intros u. now rewrite O_part_iff, Q_part_iff, (sci_holds u). Qed.
End Size.
