(** The rows that the facet rule lists describe the orbitopes: they are valid, and imply those of Q. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Paths Extension Matrices.
From Orbitopes Require Import Projection ShiftedColumns FacetRule.

Definition rising (c : nat -> nat) (n : nat) : Prop := forall k, k < n -> c k <= c (S k).

(** x(S), for the shifted column of n+1 nodes in the matrix columns c 0, ..., c n *)
Definition weight (xs : table) (c : nat -> nat) (n : nat) : R :=
  sum (fun k => xs (c k + k) (c k)) (range 0 n).

Lemma weight_first xs c n :
  weight xs c n = (xs (c 0%nat) (c 0%nat) + sum (fun k => xs (c k + k)%nat (c k)) (range 1 n))%R.
Proof. unfold weight. rewrite range_first by lia. cbn [sum]. now rewrite Nat.add_0_r. Qed.

Lemma weight_single xs c : weight xs c 0 = xs (c 0) (c 0).
Proof. rewrite weight_first, range_empty by lia. simpl. lra. Qed.

Lemma weight_last xs c n : weight xs c (S n) = (weight xs c n + xs (c (S n) + S n)%nat (c (S n)))%R.
Proof. unfold weight. rewrite range_last, sum_app by lia. simpl. lra. Qed.

Lemma weight_ext xs c c' n : (forall k, k <= n -> c k = c' k) -> weight xs c n = weight xs c' n.
Proof. intros E. apply sum_ext. intros k ?%in_range. now rewrite E. Qed.

Lemma rising_from_first c n k : rising c n -> k <= n -> c 0 <= c k.
Proof. intros H. induction k; intros; [|specialize (H k)]; lia. Qed.

Definition facet_shape (first i j : nat) (c : nat -> nat) : Prop :=
  (forall k, k <= i - j -> first <= c k < j) /\ rising c (i - j) /\ (i = j -> S (c 0) = j) /\
    (j < i -> c 0 = c 1).

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Notation inside i j := (1 <= j <= i /\ j <= q /\ i <= p).

Definition listed (first : nat) (r : inequality) : Prop :=
  match r with
  | NonNeg i j => inside i j /\ first <= i /\ first <= q /\ (j < i \/ j = q)
  | RowSum i => first = 1 /\ 1 <= i <= p
  | SCI i j columns => inside i j /\ length columns = S (i - j) /\
    facet_shape first i j (fun k => nth k columns 0)
  end.

Lemma in_facet_columns first i j columns : 1 <= j <= i ->
  In columns (filter (gives_facet i j) (words (range first (j - 1)) (i - j + 1))) <->
  length columns = S (i - j) /\ facet_shape first i j (fun k => nth k columns 0).
Proof.
  intros. unfold gives_facet, facet_shape, rising.
  rewrite filter_In, in_words, andb_true_iff, forallb_forall, Forall_nth, Nat.eqb_eq.
  setoid_rewrite in_range. setoid_rewrite Nat.leb_le. split.
  - intros [[? within] [rises start]]. split; [lia | split; [|split]].
    + intros k ?. specialize (within k 0). lia.
    + intros k ?. specialize (rises (S k)). successors. lia.
    + specialize (within 0 0). revert start. compare_all; lia.
  - intros (? & within & rises & ?). split; split; [lia | | | compare_all; lia].
    + intros k d ?. rewrite (nth_indep _ d 0) by auto. specialize (within k). lia.
    + intros [|k] ?; [lia|]. successors. apply rises. lia.
Qed.

Lemma in_facets_by_rule first r : In r (facets_by_rule p q first) <-> listed first r.
Proof.
  unfold facets_by_rule. rewrite !in_app_iff, !in_for_cells by auto. split.
  - intros [(i & j & ? & H') | [H | (i & j & ? & (columns & <- & ?%in_facet_columns)%in_map_iff)]]; try lia.
    + revert H'. unfold width. compare_all; simpl; try tauto; intros [<- | []]; simpl; lia.
    + destruct (Nat.eqb_spec first 1); [|easy]. now apply in_map_iff in H as (i & <- & ?%in_range).
    + split; auto. lia.
  - destruct r as [[|i] [|j] | i | [|i] [|j] columns]; cbn [listed]; try lia.
    + left. exists i, j. split; [lia|]. unfold width. compare_all; now left.
    + intros [-> ?]. right. left. now apply in_map, in_range.
    + intros [? ?]. do 2 right. exists i, j. split; [lia|]. apply in_map, in_facet_columns; auto; lia.
Qed.

Definition cell_of (r : inequality) : nat * nat :=
  match r with NonNeg i j | SCI i j _ => (i, j) | RowSum i => (i, 0) end.

Lemma NoDup_for_cells (body : nat -> nat -> list inequality) :
  (forall i j, NoDup (body i j)) -> (forall i j r, In r (body i j) -> cell_of r = (i, j)) ->
  NoDup (for_cells p q body).
Proof.
  intros each placed. apply (NoDup_for (fun r => fst (cell_of r))); [apply NoDup_range | |].
  - intros i. apply (NoDup_for (fun r => snd (cell_of r))); auto using NoDup_range. now intros j r ->%placed.
  - now intros i r (j & _ & ->%placed)%in_flat_map.
Qed.

Lemma NoDup_facets_by_rule first : NoDup (facets_by_rule p q first).
Proof.
  assert (sums : forall r, In r (if first =? 1 then map RowSum (range 1 p) else []) -> exists i, r = RowSum i).
  { destruct (first =? 1); [|easy]. intros r (i & <- & _)%in_map_iff. eauto. }
  unfold facets_by_rule. apply NoDup_join; [|apply NoDup_join|].
  - apply NoDup_for_cells; intros i j; destruct (_ && _); try now repeat constructor. now intros r [<- | []].
  - destruct (first =? 1); [apply NoDup_injective, NoDup_range; congruence | constructor].
  - apply NoDup_for_cells; intros i j; [|now intros r (? & <- & _)%in_map_iff].
    apply NoDup_injective, NoDup_filter, NoDup_words, NoDup_range. congruence.
  - intros r (i & ->)%sums. rewrite in_for_cells by auto. now intros (? & ? & _ & (? & ? & _)%in_map_iff).
  - intros r. rewrite in_app_iff, !in_for_cells by auto. intros (i & j & _ & H).
    destruct (_ && _); [destruct H as [<- | []] | easy].
    now intros [(? & ?)%sums | (? & ? & _ & (? & ? & _)%in_map_iff)].
Qed.

Definition slack_at (xs : table) (r : inequality) : R :=
  match r with
  | NonNeg i j => xs i j
  | RowSum i => 1 - bar_sum q xs i 1
  | SCI i j columns => weight xs (fun k => nth k columns 0%nat) (i - j) - bar_sum q xs i j
  end.

Lemma value_slack u r : value u (slack_of q r) = slack_at (x_table u) r.
Proof.
  destruct r; cbn [slack_of slack_at value]; unfold row_; rewrite ?(value_bar p q sizes); auto.
  - apply weight_start with (u := u).
  - now rewrite value_x, sum_map.
Qed.

Lemma w_below_weight xs w c n : staircase p q w -> coupled p q xs w -> 1 <= c 0 -> rising c n ->
  forall j, c n <= j <= q -> j + n <= p -> (w (j + n)%nat j <= weight xs c n)%R.
Proof.
  intros [pad step] bound ?.
  assert (diagonal : forall n a j, a <= j -> j + n <= p -> (w (j + n)%nat j <= w (a + n)%nat a)%R).
  { induction 1 as [|j ? IH]; intros; [lra|]. specialize (IH ltac:(lia)).
    destruct (step (j + n0) j); simpl; [lia | lra]. }
  induction n; intros rises j ? ?; (eapply Rle_trans; [apply diagonal; [apply H0 | auto]|]).
  - rewrite weight_single, Nat.add_0_r. destruct (c 0) as [|l]; [lia|].
    destruct (bound l l) as [H5 _]; try lia.
    rewrite (padded_zero p q sizes w l) in H5 by (auto; lia). lra.
  - rewrite weight_last, Nat.add_succ_r. pose proof (rises n).
    pose proof (rising_from_first c _ _ rises (le_n _)).
    specialize (IHn ltac:(intros k ?; apply rises; lia) (c (S n)) ltac:(lia) ltac:(lia)).
    destruct (c (S n)) as [|l]; [lia|]. destruct (bound (S l + n) l); try lia. lra.
Qed.

Lemma listed_valid first u r :
  1 <= first -> O_pack p q u -> listed first r -> (0 <= slack_at (x_table u) r)%R.
Proof.
  intros ? (w & stairs & bound)%O_pack_iff; auto.
  destruct r as [i j | i | i j columns]; cbn [listed slack_at].
  - intros [? _]. now apply (coupled_nonneg p q sizes _ w).
  - intros. pose proof (coupled_row p q sizes _ w stairs bound i ltac:(lia)). lra.
  - intros (? & _ & within & rises & _). pose proof (within 0). pose proof (within (i - j)).
    assert (below :
      Rle (w (j - 1 + (i - j)) (j - 1)) (weight (x_table u) (fun k => nth k columns 0) (i - j))).
    { apply w_below_weight; auto; lia. }
    destruct i, j; try lia. replace (S j - 1 + (S i - S j)) with i in below by lia. successors.
    destruct (bound i j), (proj2 stairs i j); try lia. lra.
Qed.

Lemma columns_of_path u l : 1 <= l -> forall i j G, path p q (At l l) (At i j) G ->
  1 <= j <= i /\ exists c, (forall k, k <= i - j -> 1 <= c k <= j) /\ rising c (i - j) /\
                           value u (x (S_nodes (At l l) G)) = weight (x_table u) c (i - j).
Proof.
  intros ?. apply grid_path_induction; auto.
  - split; [lia|]. exists (fun _ => l). unfold rising. rewrite Nat.sub_diag, weight_start, weight_single.
    intuition lia.
  - intros i j G _ (? & c & within & rises & E). split; [lia|].
    exists (fun k => if k <=? i - j then c k else j).
    replace (S i - j) with (S (i - j)) by lia. split; [|split].
    + intros k ?. specialize (within k). compare_all; lia.
    + intros k ?. specialize (within k). specialize (rises k). compare_all; lia.
    + rewrite weight_down, weight_last, E. f_equal; [apply weight_ext; intros; now compare_all|].
      compare_all. f_equal. lia.
  - intros i j G _ (? & c & within & rises & E). split; [lia|]. exists c. rewrite weight_diag.
    split; auto. intros k ?%within. lia.
Qed.

Section Implied.
Variables (first : nat) (u : point).
Hypothesis case : first = 1 \/ first = 2 /\ filled p q u.
Hypothesis obeyed : forall r, listed first r -> (0 <= slack_at (x_table u) r)%R.
Notation xs := (x_table u).

Lemma obeyed_SCI i j c : inside i j -> facet_shape first i j c -> (bar_sum q xs i j <= weight xs c (i - j))%R.
Proof.
  intros ? (within & rises & ? & ?).
  assert (E : forall k, k <= i - j -> nth k (map c (seq 0 (S (i - j)))) 0 = c k).
  { intros. rewrite (nth_indep _ 0 (c 0)), map_nth, seq_nth by (rewrite ?map_length, ?seq_length; lia).
    auto. }
  rewrite <- (weight_ext xs _ _ _ E). apply Rge_le, Rminus_ge, Rle_ge, (obeyed (SCI i j _)).
  split; auto. split; [now rewrite map_length, seq_length|].
  split; [|split; [intros k ? | split]]; intros; rewrite !E by lia; auto.
Qed.

Lemma bar_on_diagonal j : j <= q -> bar_sum q xs j j = xs j j.
Proof. intros. rewrite (bar_sum_step p q), (bar_sum_empty p q) by lia. lra. Qed.

Lemma diagonal_falls a b : first <= a <= b -> b <= q -> (xs b b <= xs a a)%R.
Proof.
  intros [? H]. induction H as [|b ? IH]; intros; [lra|]. specialize (IH ltac:(lia)).
  assert (step : (bar_sum q xs (S b) (S b) <= weight xs (fun _ => b) (S b - S b))%R).
  { apply obeyed_SCI; [lia|]. unfold facet_shape, rising. intuition lia. }
  rewrite Nat.sub_diag, weight_single, bar_on_diagonal in step by lia. lra.
Qed.

Lemma implied_nonnegative : nonnegative p q u.
Proof.
  intros i j ?. destruct (le_lt_dec first (min i q)).
  - destruct (Nat.eq_dec i j) as [-> | ?]; [|apply (obeyed (NonNeg i j)); simpl; lia].
    apply Rle_trans with (xs q q); [apply (obeyed (NonNeg q q)); simpl | apply diagonal_falls]; lia.
  - destruct case as [| [? rows]]; [lia|]. specialize (rows i ltac:(lia)). replace j with 1 by lia.
    rewrite (bar_sum_step p q), (bar_sum_empty p q) in rows by lia. lra.
Qed.

Lemma implied_row_sum i : 1 <= i <= p -> (bar_sum q xs i 1 <= 1)%R.
Proof.
  intros. destruct case as [| [_ ->]]; auto; [|lra].
  apply Rge_le, Rminus_ge, Rle_ge, (obeyed (RowSum i)). now split.
Qed.

(** Moving the first node down the diagonal, to the column of the second, makes an SCI stronger.
    If the rows are filled, one that starts in x_11 = 1 follows from its row's sum. *)
Lemma implied_SCI i j c :
  i < p -> 1 <= j <= i -> j < q -> (forall k, k <= i - j -> 1 <= c k <= j) -> rising c (i - j) ->
  (bar_sum q xs (S i) (S j) <= weight xs c (i - j))%R.
Proof.
  intros ? ? ? within rises. pose proof (within 0). destruct (le_lt_dec first (c 0)).
  - set (start := if i =? j then j else c 1).
    assert (c 0 <= start <= j)
      by (specialize (within 1); specialize (rises 0); unfold start; compare_all; lia).
    eapply Rle_trans; [apply (obeyed_SCI _ _ (fun k => if k =? 0 then start else c k)); [lia|]|].
    + split; [|split; [intros k ? | split]]; unfold start in *; simpl Nat.sub in *.
      * intros k ?. pose proof (rising_from_first c _ k rises). specialize (within k). destruct k; simpl; lia.
      * destruct k; simpl; [compare_all; lia | now apply rises].
      * simpl. compare_all; lia.
      * simpl. compare_all; lia.
    + rewrite !weight_first. apply Rplus_le_compat; [apply diagonal_falls; simpl; lia|].
      apply sum_le. intros k ?%in_range. compare_all. lra.
  - destruct case as [| [? rows]]; [lia|]. rewrite weight_first. replace (c 0) with 1 by lia.
    rewrite <- bar_on_diagonal, rows by lia.
    pose proof (bar_within_row p q sizes u (S i) j implied_nonnegative ltac:(lia)).
    specialize (rows (S i) ltac:(lia)).
    enough (0 <= sum (fun k => xs (c k + k)%nat (c k)) (range 1 (i - j)))%R by lra.
    apply sum_nonneg. intros k ?%in_range. specialize (within k). apply implied_nonnegative. lia.
Qed.

Lemma listed_rows_suffice : O_pack p q u.
Proof.
  apply sci_holds, Q_iff; auto. split; [apply implied_nonnegative | split; [apply implied_row_sum|]].
  intros l i j G ? ? ? (? & c & ? & ? & ->)%(columns_of_path u); auto. now apply implied_SCI.
Qed.
End Implied.
End Size.
