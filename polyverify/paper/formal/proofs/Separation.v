(** For any two rows that the facet rule lists, a vertex at which the first is tight and the second is not. *)

From Orbitopes Require Import Sums Flows Extension Choices FacetRule FacetSystem.

(** Ones down the diagonal that lies [t] below the main one, as far as column [last], and then none. *)
Definition stopping (t last : nat) : choice := fun i => if i - t <=? last then i - t else 0.

(** The same, and then down column [last]. *)
Definition turning (t last : nat) : choice := fun i => min (i - t) last.

(** Down diagonal t as far as column [twice], and from that column on down the next diagonal. *)
Definition repeating (t twice last : nat) : choice :=
  fun i => min (if i <=? t + twice then i - t else i - S t) last.

(** Down the main diagonal, but for one empty row. *)
Definition skipping (empty last : nat) : choice :=
  fun i => min (if i <? empty then i else if i =? empty then 0 else i - 1) last.

(** Down the main diagonal before column j, and a single 1 at (i,j). *)
Definition reaching (i j : nat) : choice := fun k => if k <? j then k else if k =? i then j else 0.

Ltac positions := unfold stopping, turning, repeating, skipping, reaching; compare_all; lia.

Lemma bounded_search (f g : nat -> nat) a b :
  (exists t, a <= t <= b /\ f t < g t) \/ forall t, a <= t <= b -> g t <= f t.
Proof.
  destruct (Forall_Exists_dec (fun t => g t <= f t) (fun t => le_dec _ _) (range a b))
    as [H | (t & ?%in_range & ?)%Exists_exists].
  - right. intros t ?%in_range. rewrite Forall_forall in H. auto.
  - left. exists t. lia.
Qed.

Section Hits.
Variables (c : choice) (f : nat -> nat) (n : nat).
Notation hit k := (c (f k + k) = f k).

Lemma never_hit : (forall k, k <= n -> ~ hit k) -> weight (choice_x c) f n = 0%R.
Proof. intros H. apply sum_zero. intros k ?%in_range. specialize (H k). unfold choice_x. now compare_all. Qed.

Lemma hit_once t : t <= n -> (forall k, k <= n -> hit k <-> k = t) -> weight (choice_x c) f n = 1%R.
Proof.
  intros ? H'. unfold weight, choice_x.
  rewrite (sum_single _ _ t); [| apply NoDup_range | apply in_range; lia |].
  - specialize (H' t). now compare_all.
  - intros k ?%in_range ?. specialize (H' k). now compare_all.
Qed.

Lemma hit_between a b :
  a <= b <= n -> (forall k, a <= k <= b -> hit k) -> (1 + INR (b - a) <= weight (choice_x c) f n)%R.
Proof.
  intros ? hits.
  apply Rle_trans with (sum (fun k => INR (min (S k) (S b) - a) - INR (min k (S b) - a))%R (range 0 n)).
  - rewrite (sum_telescope _ (fun k => - INR (min k (S b) - a))%R) by (intros; lia || lra).
    replace (min (S n) (S b) - a) with (S (b - a)) by lia. rewrite S_INR. simpl. lra.
  - apply sum_le. intros k _. specialize (hits k). unfold choice_x. destruct (le_lt_dec a k), (le_lt_dec k b).
    + replace (min (S k) (S b) - a) with (S (min k (S b) - a)) by lia. rewrite S_INR. compare_all.
      simpl indicator. lra.
    + replace (min (S k) (S b)) with (min k (S b)) by lia. compare_all; simpl indicator; lra.
    + replace (min (S k) (S b) - a) with (min k (S b) - a) by lia. compare_all; simpl indicator; lra.
    + lia.
Qed.
End Hits.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Notation admissible := (admissible p q).
Notation listed := (listed p q).

Lemma admissible_by (earlier : nat -> nat) c :
  c 0 = 0 -> (forall i, earlier i <= i) -> (forall i, c (S i) <= q /\ c (S i) <= S (c (earlier i))) ->
    admissible c.
Proof.
  intros ? before step i _. specialize (before i). specialize (step i).
  destruct (earlier i) as [|k]; [|pose proof (opened_bounds c (S k) i)]; lia.
Qed.

Lemma stopping_admissible t last : last <= q -> admissible (stopping t last).
Proof. intros. apply (admissible_by (fun i => i)); intros; positions. Qed.

Lemma turning_admissible t last : last <= q -> admissible (turning t last).
Proof. intros. apply (admissible_by (fun i => i)); intros; positions. Qed.

Lemma repeating_admissible t twice last : last <= q -> admissible (repeating t twice last).
Proof. intros. apply (admissible_by (fun i => i)); intros; positions. Qed.

Lemma skipping_admissible empty last : last <= q -> admissible (skipping empty last).
Proof. intros. apply (admissible_by (fun i => if i =? empty then i - 1 else i)); intros; positions. Qed.

Lemma reaching_admissible i j : 1 <= j <= i -> j <= q -> admissible (reaching i j).
Proof. intros. apply (admissible_by (fun k => min k (j - 1))); intros; positions. Qed.

(** Conditions on a choice under which a row is tight, or slack. *)
Definition tight_at (c : choice) (r : inequality) : Prop :=
  match r with
  | NonNeg i j => c i <> j
  | RowSum i => c i <> 0
  | SCI i j columns =>
      let hit k := c (nth k columns 0 + k) = nth k columns 0 in
      (c i < j /\ forall k, k <= i - j -> ~ hit k) \/
      (j <= c i /\ exists t, t <= i - j /\ forall k, k <= i - j -> hit k <-> k = t)
  end.

Definition loose_at (c : choice) (r : inequality) : Prop :=
  match r with
  | NonNeg i j => c i = j
  | RowSum i => c i = 0
  | SCI i j columns =>
      let hit k := c (nth k columns 0 + k) = nth k columns 0 in
      exists t, t <= i - j /\ hit t /\ (c i < j \/ t < i - j /\ hit (S t))
  end.

Lemma tight_at_sound first c r :
  admissible c -> listed first r -> tight_at c r -> slack_at q (choice_x c) r = 0%R.
Proof.
  destruct r as [i j | i | i j columns]; cbn [FacetSystem.listed tight_at slack_at]; intros good inside tight;
    rewrite ?(choice_bar p q) by (auto; lia).
  - unfold choice_x. now compare_all.
  - compare_all. simpl. lra.
  - destruct tight as [[? ?] | (? & t & ? & ?)]; [rewrite never_hit | rewrite (hit_once _ _ _ t)]; auto;
      compare_all; simpl; lra.
Qed.

Lemma loose_at_sound first c r :
  admissible c -> listed first r -> loose_at c r -> slack_at q (choice_x c) r <> 0%R.
Proof.
  destruct r as [i j | i | i j columns]; cbn [FacetSystem.listed loose_at slack_at]; intros good inside loose;
    rewrite ?(choice_bar p q) by (auto; lia).
  - unfold choice_x. compare_all. simpl. lra.
  - compare_all. simpl. lra.
  - set (f := fun k => nth k columns 0). destruct loose as (t & ? & ? & [? | [? ?]]).
    + assert (bound : (1 + INR (t - t) <= weight (choice_x c) f (i - j))%R).
      { apply hit_between; [lia|]. intros. now replace k with t by lia. }
      rewrite Nat.sub_diag in bound. compare_all. simpl in *. lra.
    + assert (bound : (1 + INR (S t - t) <= weight (choice_x c) f (i - j))%R).
      { apply hit_between; [lia|]. intros. now assert (k = t \/ k = S t) as [-> | ->] by lia. }
      replace (S t - t) with 1 in bound by lia. compare_all; simpl in *; lra.
Qed.

Definition separates (r r' : inequality) : Prop := exists c, admissible c /\ tight_at c r /\ loose_at c r'.

Lemma met_and_bar_missed c i j columns t : listed 1 (SCI i j columns) -> t <= i - j ->
  (forall a, a = nth t columns 0 -> 1 <= a < j -> j <= i -> c (a + t) = a /\ c i < j) ->
    loose_at c (SCI i j columns).
Proof. intros (? & _ & within & _) ? H'. exists t. destruct (H' _ eq_refl); auto; lia. Qed.

Lemma repeating_loose i j columns t last : listed 1 (SCI i j columns) -> t < i - j -> j <= last ->
  loose_at (repeating t (nth (S t) columns 0) last) (SCI i j columns).
Proof.
  intros (_ & _ & within & rises & _) inside ?. specialize (rises t inside). specialize (within (S t) inside).
  exists t. split; [lia | split; [|right; split; auto]]; clear inside; positions.
Qed.

Section TightSCI.
Variables (i j : nat) (columns : list nat).
Hypothesis row : listed 1 (SCI i j columns).
Notation f k := (nth k columns 0).

Lemma stopping_tight t last :
  i - j < t \/ t <= i - j /\ last < f t -> tight_at (stopping t last) (SCI i j columns).
Proof.
  destruct row as (? & _ & within & _). intros. left. split.
  - specialize (within t). positions.
  - intros k ?. specialize (within k). destruct (Nat.eq_dec k t); subst; positions.
Qed.

Lemma turning_tight t last : t <= i - j -> j <= last -> tight_at (turning t last) (SCI i j columns).
Proof.
  destruct row as (? & _ & within & _). intros. right. split; [positions|].
  exists t. split; auto. intros k ?%within. positions.
Qed.

Lemma repeating_tight t twice :
  t < i - j -> f (S t) < twice -> tight_at (repeating t twice j) (SCI i j columns).
Proof.
  destruct row as (? & _ & within & rises & _). intros. specialize (rises t). right. split; [positions|].
  exists t. split; [lia|]. intros k ?%within.
  destruct (Nat.eq_dec k t), (Nat.eq_dec k (S t)); subst; positions.
Qed.

Lemma skipping_tight empty : j < i -> f 0 < empty < i -> tight_at (skipping empty j) (SCI i j columns).
Proof.
  destruct row as (? & _ & within & _ & _ & start). intros. right. split; [positions|].
  exists 0. split; [lia|]. intros [|[|k]] ?%within; positions.
Qed.

Lemma SCI_separates_NonNeg i' j' : listed 1 (NonNeg i' j') -> separates (SCI i j columns) (NonNeg i' j').
Proof.
  intros [? _]. pose proof row as [? _]. destruct (le_lt_dec (i' - j') (i - j)).
  - exists (turning (i' - j') (max j j')).
    split; [apply turning_admissible | split; [apply turning_tight | simpl]]; positions.
  - exists (stopping (i' - j') j').
    split; [apply stopping_admissible | split; [apply stopping_tight | simpl]]; positions.
Qed.

Lemma SCI_separates_SCI i' j' columns' : listed 1 (SCI i' j' columns') ->
  SCI i j columns <> SCI i' j' columns' -> separates (SCI i j columns) (SCI i' j' columns').
Proof.
  intros row' different. pose proof row' as (? & length' & within' & _ & ?).
  pose proof row as (? & length & _ & _ & ?).
  pose (f' := fun k => nth k columns' 0). pose proof (within' 0).
  assert (stop : forall t, t <= i' - j' -> i - j < t \/ t <= i - j /\ f' t < f t ->
                           separates (SCI i j columns) (SCI i' j' columns')).
  { intros t ? ?. specialize (within' t). exists (stopping t (f' t)). unfold f' in *.
    split; [apply stopping_admissible; lia | split; [now apply stopping_tight|]].
    apply met_and_bar_missed with t; auto. clear. intros. positions. }
  (* The other shifted column is longer, or is somewhere further left. *)
  destruct (le_lt_dec (i' - j') (i - j)); [|apply (stop (i' - j')); lia].
  destruct (bounded_search f' (fun k => f k) 0 (i' - j')) as [(t & ? & ?) | not_left]; [apply (stop t); lia|].
  clear stop. pose proof (not_left 0). unfold f' in *. destruct (le_lt_dec j' j) as [bar_left | ?].
  2: { (* The other bar starts further right. *)
    exists (turning 0 (j' - 1)). split; [apply turning_admissible; lia | split; [apply turning_tight; lia|]].
    apply met_and_bar_missed with 0; auto with arith. clear. intros. positions. }
  destruct (bounded_search (fun k => f k) f' 1 (i' - j')) as [([|t] & ? & further) | not_right];
    unfold f' in *; [lia|..].
  { (* The other shifted column is somewhere further right, so it can be met twice. *)
    exists (repeating t (nth (S t) columns' 0) j).
    split; [apply repeating_admissible; lia | split; [apply repeating_tight | apply repeating_loose]; auto;
      lia]. }
  (* The other shifted column is an initial part of this one, so the other bar is in an earlier row. *)
  pose proof (not_left 1). pose proof (not_right 1). destruct (Nat.eq_dec i i').
  - destruct different. f_equal; try lia. apply nth_ext with 0 0; [lia|].
    intros k ?. specialize (not_left k). specialize (not_right k). destruct k; lia.
  - exists (skipping i' j). split; [apply skipping_admissible; lia | split; [apply skipping_tight; lia|]].
    apply met_and_bar_missed with 0; auto with arith. clear - bar_left. intros. positions.
Qed.
End TightSCI.

(** A vertex with a 1 in every row at which r has slack. It stays in column 1 only if r is x_i1 >= 0,
    or if the list includes the rows of column 1 ([first] = 1). *)
Lemma turning_loose first r : 1 <= first -> listed first r -> (forall i, r <> RowSum i) ->
  exists last, 1 <= last <= q /\ loose_at (turning 0 last) r /\
    (last = 1 -> first = 1 \/ exists i, r = NonNeg i 1).
Proof.
  destruct r as [i j | i | i j columns]; intros ? row other; [|now destruct (other i)|].
  - exists j. simpl in *. split; [lia | split; [positions | intros ->; eauto]].
  - destruct row as (? & _ & within & _). specialize (within 0). exists (nth 0 columns 0).
    split; [lia | split; [exists 0; positions | lia]].
Qed.

(** The zero matrix, or the one whose first column is all ones. *)
Lemma first_column_tight first r : 1 <= first -> listed first r ->
  (forall i, r <> RowSum i) -> (forall i, r <> NonNeg i (first - 1)) -> first <= 2 ->
    tight_at (turning 0 (first - 1)) r.
Proof.
  destruct r as [i j | i | i j columns]; intros ? row other other' ?; [|now destruct (other i)|].
  - assert (j <> first - 1) by (intros ->; now destruct (other' i)). simpl in *. positions.
  - destruct row as (? & _ & within & _). left. split; [specialize (within 0) | intros k ?%within]; positions.
Qed.

Theorem packing_separates r r' : listed 1 r -> listed 1 r' -> r <> r' -> separates r r'.
Proof.
  intros row row' different. destruct r as [i j | i | i j columns].
  - destruct r' as [i' j' | i' | i' j' columns']; simpl in row.
    + assert (i <> i' \/ j <> j') by (destruct (Nat.eq_dec i i'), (Nat.eq_dec j j'); auto; congruence).
      exists (reaching i' j'). simpl in *. split; [apply reaching_admissible|]; positions.
    + exists (turning 0 0). simpl. split; [apply turning_admissible|]; positions.
    + destruct row' as (? & _ & within & _). specialize (within 0). exists (stopping 0 (nth 0 columns' 0)).
      split; [apply stopping_admissible | split; [simpl | exists 0]]; positions.
  - simpl in row. destruct r' as [i' j' | i' | i' j' columns'].
    2: { assert (i <> i') by congruence. exists (reaching i 1). simpl in *.
    split; [apply reaching_admissible|]; positions. }
    all: destruct (turning_loose 1 _ (le_n 1) row') as (last & ? & ? & _); [easy|]; exists (turning 0 last);
      split; [apply turning_admissible; lia | split; [simpl; positions | auto]].
  - destruct r'; auto using SCI_separates_NonNeg, SCI_separates_SCI. exists (turning 0 0).
    split; [apply turning_admissible; lia | split;
      [now apply (first_column_tight 1); auto | simpl; positions]].
Qed.
End Size.
