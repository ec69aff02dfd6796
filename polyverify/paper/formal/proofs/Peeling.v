(** A bounded system is the hull of a set of its solutions, if each solution has one in the set that
    keeps its tight rows tight. Move away from that one until a further row is tight, and repeat. *)

From Orbitopes Require Import Sums Convexity.
Local Open Scope R_scope.

Lemma ratio_test {A} (slack rate : A -> R) l :
  (forall r, In r l -> 0 <= slack r) ->
  (forall r, In r l -> 0 <= rate r) \/
  exists step stop, 0 <= step /\ In stop l /\ rate stop < 0 /\ slack stop + step * rate stop = 0 /\
                    forall r, In r l -> 0 <= slack r + step * rate r.
Proof.
  induction l as [|a l IH]; simpl; intros feasible; [tauto|].
  assert (0 <= slack a) by auto.
  assert (limit : rate a < 0 -> exists step, 0 <= step /\ slack a + step * rate a = 0).
  { intros. exists (slack a / - rate a). split; [|field; lra].
    apply Rmult_le_pos; auto. apply Rlt_le, Rinv_0_lt_compat. lra. }
  destruct IH as [free | (step & stop & ? & ? & ? & ? & rest)]; auto.
  - destruct (Rle_lt_dec 0 (rate a)); [left; intros ? [<- | ?]; auto|].
    destruct limit as (step & ? & ?); auto. right. exists step, a. repeat split; auto.
    intros b [<- | b_in]; [lra|]. specialize (free _ b_in). assert (0 <= slack b) by auto. nra.
  - right. destruct (Rle_lt_dec 0 (slack a + step * rate a)).
    + exists step, stop. repeat split; auto. intros b [<- | ?]; auto.
    + assert (rate a < 0) by nra. destruct limit as (shorter & ? & ?); auto.
      assert (shorter <= step) by nra. exists shorter, a. repeat split; auto.
      intros b [<- | b_in]; [lra|]. specialize (rest _ b_in). assert (0 <= slack b) by auto.
      destruct (Rle_lt_dec 0 (rate b)); nra.
Qed.

Lemma filter_shorter {A} (f g : A -> bool) l :
  (forall a, In a l -> g a = false -> f a = false) ->
  (length (filter f l) <= length (filter g l))%nat /\
  forall a, In a l -> g a = true -> f a = false -> (length (filter f l) < length (filter g l))%nat.
Proof.
  induction l as [|b l IH]; simpl; intros H; [easy|].
  destruct IH as [weak strict]; auto. specialize (H b (or_introl eq_refl)). split.
  - destruct (g b); [destruct (f b) | rewrite H by auto]; simpl; lia.
  - intros a [-> | a_in] Hg Hf; [rewrite Hg, Hf; simpl; lia|]. specialize (strict a a_in Hg Hf).
    destruct (g b); [destruct (f b) | rewrite H by auto]; simpl; lia.
Qed.

Definition away (u v : point) (step : R) : point := fun k => u k + step * (u k - v k).

Lemma value_away u v step e : value (away u v step) e = value u e + step * (value u e - value v e).
Proof. induction e; simpl; rewrite ?IHe1, ?IHe2; unfold away; lra. Qed.

Definition keeps_tight (rows : list row) (u v : point) : Prop :=
  forall r, In r rows -> value u (form r) = 0 -> value v (form r) = 0.

Section Peeling.
Variables (space : list var) (rows : list row) (set : point -> Prop).
Hypothesis bounded : forall u k, solutions rows u -> In k space -> 0 <= u k <= 1.
Hypothesis rounding : forall u, solutions rows u -> exists v, set v /\ keeps_tight rows u v.

Lemma away_solution u v step :
  solutions rows u -> keeps_tight rows u v ->
  (forall r, In r rows -> 0 <= value (away u v step) (form r)) -> solutions rows (away u v step).
Proof.
  intros feasible tight H [e | e] row; [exact (H _ row)|].
  specialize (feasible _ row). specialize (tight _ row feasible). simpl in *.
  rewrite value_away, feasible, tight. lra.
Qed.

Lemma no_ray u v : (forall step, 0 <= step -> solutions rows (away u v step)) -> agree space u v.
Proof.
  intros ray k k_in. destruct (Req_dec (u k) (v k)); auto. exfalso.
  pose proof (bounded _ k (ray 0 (Rle_refl 0)) k_in) as near.
  assert (far : forall gap, 0 < gap -> 0 <= away u v (2 / gap) k <= 1 /\ 2 / gap * gap = 2).
  { intros. split; [|field; lra]. apply bounded, k_in. apply ray, Rlt_le, Rdiv_lt_0_compat; lra. }
  unfold away in *.
  destruct (Rlt_le_dec (u k) (v k)); [destruct (far (v k - u k)) | destruct (far (u k - v k))]; lra.
Qed.

Let is_slack u r := if Req_EM_T (value u (form r)) 0 then false else true.

Theorem peeling u : solutions rows u -> conv space set u.
Proof.
  remember (length (filter (is_slack u) rows)) as n eqn:E. revert u E.
  induction n as [n IH] using lt_wf_ind. intros u -> feasible.
  destruct (rounding u feasible) as (v & member & tight).
  assert (slack : forall r, In r rows -> 0 <= value u (form r)).
  { intros r H%feasible. destruct r; simpl in *; lra. }
  destruct (ratio_test _ (fun r => value u (form r) - value v (form r)) rows slack)
    as [free | (step & stop & ? & stop_in & falls & reached & rest)].
  - apply conv_member with v; auto. apply no_ray. intros step ?. apply away_solution; auto.
    intros r r_in. rewrite value_away. specialize (free r r_in). specialize (slack r r_in). nra.
  - apply conv_between with (away u v step) v (/ (1 + step)); auto.
    + eapply IH; [|reflexivity|].
      * apply filter_shorter with stop; auto; unfold is_slack.
        -- intros r r_in. destruct Req_EM_T as [zero|]; [|easy].
           rewrite value_away, (tight r), zero by auto. destruct Req_EM_T; auto. lra.
        -- destruct Req_EM_T as [zero|]; auto. specialize (tight _ stop_in zero). lra.
        -- rewrite value_away. now destruct Req_EM_T.
      * apply away_solution; auto. intros. rewrite value_away. auto.
    + assert (/ (1 + step) * (1 + step) = 1) by (field; lra). nra.
    + intros k. unfold away. field. lra.
Qed.
End Peeling.
