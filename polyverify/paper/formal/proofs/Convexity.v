(** Systems of rows, convex hulls and their faces. *)

From Orbitopes Require Import Sums.
Local Open Scope R_scope.

Lemma value_total u vars : value u (total vars) = sum u vars.
Proof. induction vars; simpl; congruence. Qed.

Lemma value_x u W : value u (x W) = sum (fun v => u (x_ v)) W.
Proof. unfold x. now rewrite value_total, sum_map. Qed.

Lemma value_y u A : value u (y A) = sum (fun a => u (y_ a)) A.
Proof. unfold y. now rewrite value_total, sum_map. Qed.

Global Opaque x y.

Lemma solutions_app rows rows' u : solutions (rows ++ rows') u <-> solutions rows u /\ solutions rows' u.
Proof. unfold solutions. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma solutions_for {A} (rows : A -> list row) l u :
  solutions (for a in l, rows a) u <-> forall a, In a l -> solutions (rows a) u.
Proof. unfold solutions. setoid_rewrite in_flat_map. firstorder eauto. Qed.

Lemma solutions_le a b u : solutions [a <== b] u <-> value u a <= value u b.
Proof. split; [intros H; specialize (H _ (in_eq _ _)); simpl in H | intros H r [<- | []]; simpl]; lra. Qed.

Lemma solutions_eq a b u : solutions [a === b] u <-> value u a = value u b.
Proof. split; [intros H; specialize (H _ (in_eq _ _)); simpl in H | intros H r [<- | []]; simpl]; lra. Qed.

Lemma agree_sym space u v : agree space u v -> agree space v u.
Proof. intros H k ?. symmetry. auto. Qed.

Lemma agree_trans space u v r : agree space u v -> agree space v r -> agree space u r.
Proof. intros H H' k ?. rewrite H; auto. Qed.

Definition mix (terms : list (R * point)) : point := fun k => sum (fun term => fst term * snd term k) terms.

Lemma value_mix terms e :
  sum fst terms = 1 -> value (mix terms) e = sum (fun term => fst term * value (snd term) e) terms.
Proof.
  intros total. induction e; simpl; rewrite ?IHe1, ?IHe2, <- ?sum_plus, <- ?sum_minus.
  - symmetry. apply sum_zero. intros. lra.
  - rewrite <- total at 1. apply sum_ext. intros. lra.
  - reflexivity.
  - apply sum_ext. intros. lra.
  - apply sum_ext. intros. lra.
Qed.

Section Hulls.
Variable space : list var.
Implicit Types (set : point -> Prop) (u v : point).

Lemma conv_member set u v : set v -> agree space u v -> conv space set u.
Proof.
  intros ? E. exists [(1, v)]. simpl. split; [|split].
  - intros term [<- | []]. simpl. split; auto. lra.
  - lra.
  - intros k ?. rewrite E; auto. lra.
Qed.

Lemma conv_agree set u v : agree space v u -> conv space set u -> conv space set v.
Proof. intros ? (terms & ? & ? & ?). exists terms. eauto using agree_trans. Qed.

Lemma conv_change set set' u :
  (forall v, set v -> exists v', set' v' /\ agree space v v') -> conv space set u -> conv space set' u.
Proof.
  intros change (terms & members & total & E).
  assert (exists terms', (forall term, In term terms' -> 0 <= fst term /\ set' (snd term)) /\
            sum fst terms' = sum fst terms /\ agree space (mix terms) (mix terms')) as (terms' & ? & ? & ?).
  { clear total E. induction terms as [|[weight v] terms IH]; [now exists []|].
    destruct IH as (terms' & ? & ? & rest); [auto with datatypes|].
    destruct (members _ (in_eq _ _)) as [? (v' & ? & first)%change].
    exists ((weight, v') :: terms'). unfold mix in *. simpl in *. split; [|split].
    - intros term [<- | ?]; auto.
    - lra.
    - intros k ?. rewrite first, rest; auto. }
  exists terms'. split; [|split]; [auto | lra | eapply agree_trans; eauto].
Qed.

Lemma conv_mono set set' u : (forall v, set v -> set' v) -> conv space set u -> conv space set' u.
Proof. intros H. apply conv_change. intros v ?. exists v. now split; auto. Qed.

Lemma conv_between set u u' v weight :
  conv space set u' -> set v -> 0 <= weight <= 1 ->
  (forall k, u k = weight * u' k + (1 - weight) * v k) -> conv space set u.
Proof.
  intros (terms & members & total & E) ? ? between.
  exists ((1 - weight, v) :: map (fun term => (weight * fst term, snd term)) terms). simpl. split; [|split].
  - intros term [<- | (old & <- & [? ?]%members)%in_map_iff]; simpl; split; auto; nra.
  - rewrite sum_map. simpl. rewrite sum_scale, total. lra.
  - intros k ?. rewrite between, E, sum_map, Rplus_comm, <- sum_scale by auto.
    f_equal. apply sum_ext. intros [? ?] _. simpl. lra.
Qed.

Lemma conv_solutions rows set u :
  (forall v, set v -> solutions rows v) -> conv space set u -> exists v, solutions rows v /\ agree space u v.
Proof.
  intros inside (terms & members & total & E). exists (mix terms). split; auto.
  intros [e | e] row; simpl; rewrite value_mix by auto; [apply sum_nonneg | apply sum_zero];
    intros term [? H]%members; specialize (inside _ H _ row); simpl in inside; nra.
Qed.

(** f is an affine function of the variables in the space. *)
Definition affine (f : point -> R) : Prop :=
  forall terms u, agree space u (mix terms) -> f u = sum (fun term => fst term * f (snd term)) terms.

Lemma affine_var k : In k space -> affine (fun u => u k).
Proof. intros ? terms u E. now apply E. Qed.

Lemma affine_scale c f : affine f -> affine (fun u => c * f u).
Proof. intros H terms u E. rewrite (H _ _ E), <- sum_scale. apply sum_ext. intros. lra. Qed.

Lemma affine_sum {A} (f : point -> A -> R) l :
  (forall a, In a l -> affine (fun u => f u a)) -> affine (fun u => sum (f u) l).
Proof.
  intros H terms u E. erewrite sum_ext by (intros a a_in; exact (H a a_in _ _ E)).
  rewrite sum_swap. apply sum_ext. intros. apply sum_scale.
Qed.

Lemma mean_constant (terms : list (R * point)) b :
  sum fst terms = 1 -> sum (fun term => fst term * b) terms = b.
Proof. intros total. rewrite (sum_ext _ (fun term => b * fst term)), sum_scale, total; intros; lra. Qed.

Lemma conv_bound set f b u : affine f -> (forall v, set v -> f v <= b) -> conv space set u -> f u <= b.
Proof.
  intros H bound (terms & members & total & E). rewrite (H _ _ E), <- (mean_constant terms b) by auto.
  apply sum_le. intros term [? ?%bound]%members. nra.
Qed.

Lemma conv_level set f b u : affine f -> (forall v, set v -> f v = b) -> conv space set u -> f u = b.
Proof.
  intros H level (terms & members & total & E). rewrite (H _ _ E), <- (mean_constant terms b) by auto.
  apply sum_ext. now intros term [? ->%level]%members.
Qed.

(** v lies on every face of the hull that u lies on. *)
Definition on_faces_of set u v : Prop :=
  forall f b, affine f -> (forall r, set r -> f r <= b) -> f u = b -> f v = b.

Lemma conv_face set u : conv space set u -> conv space (fun v => set v /\ on_faces_of set u v) u.
Proof.
  intros (terms & members & total & E).
  exists (filter (fun term => if Req_EM_T (fst term) 0 then false else true) terms). split; [|split].
  - intros term [term_in positive]%filter_In. destruct (Req_EM_T (fst term) 0); [easy|].
    destruct (members _ term_in) as [weight member]. do 2 (split; auto). intros f b H bound tight.
    apply Rmult_eq_reg_l with (fst term); auto.
    apply (sum_tight (fun term => fst term * f (snd term)) (fun term => fst term * b) terms); auto.
    + intros other [? ?%bound]%members. nra.
    + now rewrite mean_constant, <- (H _ _ E).
  - rewrite sum_filter, <- total. apply sum_ext. intros term _. now destruct (Req_EM_T (fst term) 0).
  - intros k ?. rewrite E, sum_filter by auto. apply sum_ext. intros [weight v] _.
    simpl. destruct (Req_EM_T weight 0); nra.
Qed.
End Hulls.

Lemma conv_subspace space space' set u : incl space' space -> conv space set u -> conv space' set u.
Proof. intros ? (terms & ? & ? & E). exists terms. repeat (split; auto). intros k ?. auto. Qed.
