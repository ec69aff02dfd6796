(** The rows of a description are the facets, if none is tight everywhere, or wherever another is. *)

From Orbitopes Require Import Sums Convexity Peeling Digraph FacetRule.
Local Open Scope R_scope.

Section Faces.
Variable space : list var.

Definition dot (a : var -> R) (u : point) : R := sum (fun k => a k * u k) space.

Lemma dot_away a u v step : dot a (away u v step) = dot a u + step * (dot a u - dot a v).
Proof. unfold dot, away. induction space; simpl; [|rewrite IHl]; lra. Qed.

(** The expression has only variables of the space. *)
Definition over_space (e : expr) : Prop := exists a b, forall u, value u e = b - dot a u.

Lemma over_space_one : over_space One.
Proof. exists (fun _ => 0), 1. intros u. unfold dot. rewrite sum_zero; intros; simpl; lra. Qed.

Lemma over_space_minus e e' : over_space e -> over_space e' -> over_space (Minus e e').
Proof.
  intros (a & b & E) (a' & b' & E'). exists (fun k => a k - a' k), (b - b'). intros u. simpl. rewrite E, E'.
  unfold dot. clear. induction space; simpl; lra.
Qed.

Lemma over_space_x W : NoDup space -> (forall v, In v W -> In (x_ v) space) -> over_space (x W).
Proof.
  intros distinct inside. exists (fun k => sum (fun v => if var_beq k (x_ v) then -1 else 0) W), 0.
  intros u. rewrite value_x. unfold dot.
  induction W as [|v W IH]; cbn [sum]; [rewrite sum_zero; intros; lra|].
  rewrite IH by auto with datatypes. symmetry.
  erewrite (sum_ext _ _ space) by (intros; apply Rmult_plus_distr_r).
  rewrite sum_plus, (sum_single _ space (x_ v)); auto with datatypes.
  - destruct (var_beq_spec (x_ v) (x_ v)); [lra | easy].
  - intros k _ ?. destruct (var_beq_spec k (x_ v)); [easy | lra].
Qed.

Variables (A : Type) (polytope : point -> Prop) (equations : list row) (slack : A -> expr) (listed : list A).
Notation tight r := (fun u => polytope u /\ value u (slack r) = 0).

Hypothesis distinct : NoDup listed.
Hypothesis only_equations : forall r, In r equations -> exists e, r = Vanishes e.
Hypothesis described :
  forall u, polytope u <-> solutions equations u /\ forall r, In r listed -> 0 <= value u (slack r).
Hypothesis within_space : forall r, In r listed -> over_space (slack r).
Hypothesis sometimes_tight : forall r, In r listed -> exists u, tight r u.
Hypothesis sometimes_slack : forall r, In r listed -> exists u, polytope u /\ value u (slack r) <> 0.
Hypothesis separated : forall r r', In r listed -> In r' listed -> subset (tight r) (tight r') -> r = r'.

Lemma valid u r : polytope u -> In r listed -> 0 <= value u (slack r).
Proof. intros [_ H]%described. apply H. Qed.

Lemma away_inside u v step : polytope u -> polytope v ->
  (forall r, In r listed -> 0 <= value (away u v step) (slack r)) -> polytope (away u v step).
Proof.
  intros [on_u _]%described [on_v _]%described ?. apply described. split; auto. intros r row.
  specialize (on_u r row). specialize (on_v r row). destruct (only_equations r row) as (e & ->).
  simpl in *. rewrite value_away, on_u, on_v. lra.
Qed.

Lemma face_midpoint face u v : is_face space polytope face -> face u -> face v -> face (away u v (- / 2)).
Proof.
  intros (a & b & _ & H) [in_u on_u]%H [in_v on_v]%H. apply H. split.
  - apply away_inside; auto. intros r row. rewrite value_away.
    pose proof (valid u r in_u row). pose proof (valid v r in_v row). lra.
  - fold (dot a u) in on_u. fold (dot a v) in on_v. fold (dot a (away u v (- / 2))). rewrite dot_away. lra.
Qed.

(** From a point with slack in every row one can move away from any other point. *)
Lemma proper_face_has_no_inner_point face u :
  is_proper_face space polytope face -> face u -> ~ forall r, In r listed -> 0 < value u (slack r).
Proof.
  intros ((a & b & bound & H) & _ & (v & in_v & outside)) [in_u on_u]%H inner.
  assert (exists step, 0 < step /\ polytope (away u v step)) as (step & ? & beyond%bound).
  { destruct (ratio_test (fun r => value u (slack r)) (fun r => value u (slack r) - value v (slack r)) listed)
      as [free | (step & stop & ? & ?%inner & ? & ? & rest)]; [auto using valid | exists 1 | exists step];
      (split; [nra|]); apply away_inside; auto; intros r row; rewrite value_away; auto.
    specialize (free r row). specialize (inner r row). lra. }
  apply outside, H. split; auto. apply bound in in_v.
  change (dot a (away u v step) <= b) in beyond. rewrite dot_away in beyond. unfold dot in beyond. nra.
Qed.

(** The double negations spare the axiom of the excluded middle, which the reals do not need. *)
Lemma tight_row_or_inner_point face rows : incl rows listed -> is_proper_face space polytope face ->
  (exists r, In r listed /\ subset face (tight r)) \/
  ~ ~ exists u, face u /\ forall r, In r rows -> 0 < value u (slack r).
Proof.
  intros among (is_face & (first & ?) & _).
  assert (inside : subset face polytope) by (destruct is_face as (a & b & _ & E); now intros u ?%E).
  induction rows as [|r rows IH]; [right; intros []; now exists first|].
  apply incl_cons_inv in among as [row among]. destruct (IH among) as [| others]; auto.
  destruct (ClassicalDedekindReals.sig_not_dec (exists v, face v /\ value v (slack r) <> 0)) as [some | none].
  - right. intros no_point. apply others. intros (u & on_u & inner). apply some. intros (v & on_v & ?).
    apply no_point. exists (away u v (- / 2)). split; [now apply face_midpoint|]. intros r' row'.
    rewrite value_away.
    assert (0 <= value u (slack r') /\ 0 <= value v (slack r')) by (destruct row'; subst; auto using valid).
    destruct row' as [<- | ?%inner]; lra.
  - left. exists r. split; auto. intros v ?. split; auto.
    destruct (Req_dec (value v (slack r)) 0); auto. destruct none. eauto.
Qed.

Lemma proper_face_has_tight_row face :
  is_proper_face space polytope face -> exists r, In r listed /\ subset face (tight r).
Proof.
  intros proper. destruct (tight_row_or_inner_point face listed (incl_refl _) proper) as [| []]; auto.
  intros (u & on_face & inner). exact (proper_face_has_no_inner_point face u proper on_face inner).
Qed.

Lemma tight_is_proper_face r : In r listed -> is_proper_face space polytope (tight r).
Proof.
  intros row. split; [|split; auto].
  - destruct (within_space r row) as (a & b & E). exists a, b. unfold dot in E. split; intros u.
    + intros H%(fun H => valid u r H row). rewrite E in H. lra.
    + rewrite E. intuition lra.
  - destruct (sometimes_slack r row) as (u & ?). exists u. tauto.
Qed.

Theorem facets_listed : lists_the_facets space polytope equations slack listed.
Proof.
  split; [|split; [|split; [|split]]]; auto.
  - intros u. rewrite described, solutions_app, solutions_for. now setoid_rewrite solutions_le.
  - intros r row. split; [now apply tight_is_proper_face|].
    intros other (r' & ? & below)%proper_face_has_tight_row above.
    rewrite (separated r r'); auto. intros u ?. auto.
  - intros face [(r & row & below)%proper_face_has_tight_row maximal]. exists r. split; auto.
    intros u. split; [apply below | now apply (maximal _ (tight_is_proper_face r row))].
Qed.
End Faces.
