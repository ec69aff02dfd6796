(** Ranges, finite sums and maxima, and the tactics that the other files share. *)

From Coq Require Export Reals List Bool Arith Lia Lra.
From Coq Require Import Permutation.
From Orbitopes Require Export Statements.
Export ListNotations.

(** Each lemma takes all the variables and hypotheses of its section, whatever its proof uses. *)
#[export] Set Default Proof Using "All".

(** Splits on each comparison of natural numbers in the goal, and drops the impossible cases. *)
Ltac compare_all :=
  repeat match goal with
  | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b); try (exfalso; lia)
  | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b); try (exfalso; lia)
  | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b); try (exfalso; lia)
  end.

Lemma pred_succ i : S i - 1 = i.
Proof. lia. Qed.

(** The statements write i + 1 and i - 1, as the paper does. The proofs use successors. *)
Ltac successors := rewrite ?Nat.add_1_r, ?pred_succ in *.
Ltac indices := unfold width in *; lia.

Lemma both_iff (A A' B B' : Prop) : (A <-> A') -> (B <-> B') -> (A /\ B <-> A' /\ B').
Proof. tauto. Qed.

Lemma in_range a b i : In i (range a b) <-> a <= i <= b.
Proof. unfold range. rewrite in_seq. lia. Qed.

Lemma range_empty a b : b < a -> range a b = [].
Proof. intros. unfold range. now replace (S b - a) with 0 by lia. Qed.

Lemma range_first a b : a <= b -> range a b = a :: range (S a) b.
Proof. intros. unfold range. now replace (S b - a) with (S (S b - S a)) by lia. Qed.

Lemma range_last a b : a <= S b -> range a (S b) = range a b ++ [S b].
Proof.
  intros. unfold range. replace (S (S b) - a) with (S (S b - a)) by lia.
  rewrite seq_S. do 2 f_equal. lia.
Qed.

Lemma range_from_1 n : range 1 n = seq 1 n.
Proof. unfold range. now rewrite pred_succ. Qed.

Lemma range_length a b : length (range a b) = S b - a.
Proof. apply seq_length. Qed.

Lemma NoDup_range a b : NoDup (range a b).
Proof. apply seq_NoDup. Qed.

Global Opaque range.

Lemma downward_induction (P : nat -> Prop) n :
  P n -> (forall j, j < n -> P (S j) -> P j) -> forall j, j <= n -> P j.
Proof.
  intros base step j H. remember (n - j) as gap eqn:E. revert j H E.
  induction gap; intros; [now replace j with n by lia | apply step, IHgap; lia].
Qed.

Lemma NoDup_join {A} (l l' : list A) :
  NoDup l -> NoDup l' -> (forall a, In a l -> ~ In a l') -> NoDup (l ++ l').
Proof.
  induction 1; simpl; intros; auto. constructor; auto.
  rewrite in_app_iff. intros [|]; [tauto | eapply H2; eauto].
Qed.

Lemma NoDup_injective {A B} (f : A -> B) l : (forall a b, f a = f b -> a = b) -> NoDup l -> NoDup (map f l).
Proof.
  intros injective distinct. induction distinct as [|a l fresh]; simpl; constructor; auto.
  rewrite in_map_iff. intros (b & same & member). apply injective in same. subst b. auto.
Qed.

Lemma NoDup_for {A B} (key : B -> A) (body : A -> list B) l :
  NoDup l -> (forall a, NoDup (body a)) -> (forall a b, In b (body a) -> key b = a) ->
  NoDup (for a in l, body a).
Proof.
  intros distinct each keyed. induction distinct; simpl; [constructor|]. apply NoDup_join; auto.
  intros b ?%keyed (a & ? & ?%keyed)%in_flat_map. congruence.
Qed.

Lemma in_table {A} (f : nat -> nat -> A) l (g : nat -> list nat) a :
  In a (for i in l, map (f i) (g i)) <-> exists i j, In i l /\ In j (g i) /\ a = f i j.
Proof.
  rewrite in_flat_map. split.
  - intros (i & ? & (j & <- & ?)%in_map_iff). eauto.
  - intros (i & j & ? & ? & ->). eauto using in_map.
Qed.

Lemma NoDup_table {A} (f : nat -> nat -> A) l (g : nat -> list nat) :
  (forall i j k l, f i j = f k l -> i = k /\ j = l) ->
  NoDup l -> (forall i, NoDup (g i)) -> NoDup (for i in l, map (f i) (g i)).
Proof.
  intros injective rows columns. induction rows; simpl; [constructor|]. apply NoDup_join; auto.
  - apply NoDup_injective; auto. now intros ? ? [_ ?]%injective.
  - intros a (j & <- & _)%in_map_iff (i & k & ? & _ & [-> _]%injective)%in_table. tauto.
Qed.

Section Sums.
Context {A : Type}.
Implicit Types (f g : A -> R) (l : list A).
Local Open Scope R_scope.

Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
Proof. induction l; simpl; lra. Qed.

Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
Proof. induction l; simpl; intros; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext f g l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
Proof. induction l; simpl; intros; f_equal; auto. Qed.

Lemma sum_zero f l : (forall a, In a l -> f a = 0) -> sum f l = 0.
Proof. induction l; simpl; intros H; [|rewrite H, IHl]; auto; lra. Qed.

Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
Proof. intros. rewrite <- (sum_zero (fun _ => 0) l) by auto. now apply sum_le. Qed.

Lemma sum_plus f g l : sum (fun a => f a + g a) l = sum f l + sum g l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_minus f g l : sum (fun a => f a - g a) l = sum f l - sum g l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale c f l : sum (fun a => c * f a) l = c * sum f l.
Proof. induction l; simpl; [|rewrite IHl]; lra. Qed.

Lemma sum_filter f keep l : sum f (filter keep l) = sum (fun a => if keep a then f a else 0) l.
Proof. induction l; simpl; [|destruct (keep a); simpl]; lra. Qed.

Lemma sum_tight f g l :
  (forall a, In a l -> f a <= g a) -> sum f l = sum g l -> forall a, In a l -> f a = g a.
Proof.
  induction l as [|b l IH]; simpl; intros H E a; [tauto|].
  assert (f b <= g b) by auto. assert (sum f l <= sum g l) by auto using sum_le.
  intros [<- | ?]; [|apply IH; auto]; lra.
Qed.

Lemma sum_members f l l' : NoDup l -> NoDup l' -> same_members l l' -> sum f l = sum f l'.
Proof. intros H H' E. pose proof (NoDup_Permutation H H' E) as P. clear - P. induction P; simpl; lra. Qed.

Lemma sum_single f l a : NoDup l -> In a l -> (forall b, In b l -> b <> a -> f b = 0) -> sum f l = f a.
Proof.
  induction 1 as [|b l]; simpl; [tauto|]. intros [-> | ?] others.
  - rewrite sum_zero; [lra|]. intros. apply others; auto. congruence.
  - rewrite IHNoDup, (others b); auto; [lra | congruence].
Qed.
End Sums.

Lemma sum_map {A B} (f : B -> R) (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma sum_for {A B} (f : B -> R) (g : A -> list B) l : sum f (for a in l, g a) = sum (fun a => sum f (g a)) l.
Proof. induction l; simpl; rewrite ?sum_app; congruence. Qed.

Lemma sum_swap {A B} (f : A -> B -> R) l l' :
  sum (fun a => sum (f a) l') l = sum (fun b => sum (fun a => f a b) l) l'.
Proof. induction l; simpl; [now rewrite sum_zero | now rewrite sum_plus, IHl]. Qed.

Lemma sum_telescope (f g : nat -> R) a b :
  a <= S b -> (forall k, a <= k <= b -> f k = (g k - g (S k))%R) -> sum f (range a b) = (g a - g (S b))%R.
Proof.
  revert a. refine (downward_induction _ _ _ _).
  - intros _. rewrite range_empty by lia. simpl. lra.
  - intros a ? IH H. rewrite range_first by lia. simpl. rewrite IH, H; [lra | lia | intros; apply H; lia].
Qed.

Lemma maximum_bounds f n j : j <= n -> (f j <= maximum f n)%R.
Proof.
  induction 1; simpl.
  - destruct j; simpl; [lra | apply Rmax_r].
  - eapply Rle_trans; [eassumption | apply Rmax_l].
Qed.

Lemma maximum_attained f n : exists j, j <= n /\ f j = maximum f n.
Proof.
  induction n as [|n (j & ? & ?)]; simpl; [eauto|].
  apply Rmax_case; [exists j | exists (S n)]; auto.
Qed.
