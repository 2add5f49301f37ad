# Every chapter's methods, in the order of its tables. A method is a sentence on what it is; or
# that sentence as `is`, with the signals that it `needs` if they are not the chapter's usual ones,
# and whether it is a `variant`, which short profiles score on fewer people or not at all.
gait_data:
  zeni: The heel's and the toe's furthest points from the pelvis.
  heel-speed: The moments at which the foot slows down and speeds up.
  sole-roll: The same, for whichever part of the sole lands or leaves.
honest_evaluation:
  nearest-window: The label of the most similar training window.
  trial-length: A guess from the number of frames alone.
skeleton_pressure:
  linear: Logistic regression on statistics of the joints.
  linear-pressure: {is: Logistic regression on statistics of the footprints., needs: [pressure]}
  skeleton-cnn: A CNN on the skeleton.
  pressure-cnn: {is: A CNN on the footprints., needs: [pressure]}
  hybrid-0step: {is: "Both CNNs, trained apart and then frozen.", needs: [skeleton, pressure]}
  hybrid-1step: {is: "Both CNNs, trained together.", needs: [skeleton, pressure]}
  hybrid-3step: {is: "Both CNNs, trained apart and then together.", needs: [skeleton, pressure]}
  skeleton-cnn-all-joints: {is: The CNN on every joint., variant: true}
  skeleton-gru: {is: A recurrent network on the skeleton., variant: true}
  skeleton-gru-all-joints: {is: The same on every joint., variant: true}
  skeleton-inception: {is: An Inception network on the skeleton., variant: true}
  skeleton-inception-all-joints: {is: The same on every joint., variant: true}
  pressure-cnn-10: &code {is: The pressure CNN with a code of this size., needs: [pressure], variant: true}
  pressure-cnn-50: *code
  pressure-cnn-200: *code
  pressure-cnn-500: *code
  pressure-cnn-1000: *code
  pressure-cnn-1500: *code
anomalous_features:
  linear: "Our baseline: logistic regression on the cosines, with equal classes, untuned."
  nguyen: >-
    The paper's baseline [3]. Autoencoders learn normal postures only, and whatever they rebuild
    badly is called abnormal.
  agfv: "The paper's method: sixteen VAEs, and a classifier with class weights."
  agfv-unweighted: The same, with the class weights taken away.
  agfv-one-vae:
    is: One VAE from all 4,848 values to 256, which the paper tried and dropped.
    variant: true
cross_subject:
  linear: "Our baseline: logistic regression on the whole cycle, untuned."
  svm-angle: Remove body size by hand. A support vector machine reads the angles of the bones.
  lstm-angle: A recurrent network on the same angles.
  lstm-xyz: "Do nothing about it: a recurrent network on the positions."
  pattern-only: The autoencoder with one encoder, and so no swap.
  ccsa: Train a classifier, while pulling different people's codes of one pattern together [2].
  epi-fcr: Train each half of a classifier to work with a partner fitted to somebody else [3].
  proposed: "The paper's method: a small classifier on the frozen pattern code."
  proposed-bones: Our variant, with a measured subject code.
  proposed-augmented: The same, trained on mirrored, shifted and noisy cycles.
  proposed-no-self: {is: The paper's method without self-reconstruction., variant: true}
  proposed-no-cross: {is: The paper's method without the swap., variant: true}
  proposed-no-triplet: {is: The paper's method without the triplet loss., variant: true}
cross_modal:
  linear: No teacher. Logistic regression on the noisy cycle, untuned.
  lstm: No teacher. A recurrent network.
  pattern-only: No teacher. An autoencoder with one encoder.
  ccsa: No teacher. A classifier that pulls different people's codes together.
  epi-fcr: No teacher. A classifier trained with partners that do not suit it.
  sm-cs: No teacher. The two-encoder autoencoder, from the noisy cycle to itself.
  cm-dm: A cascade whose generator maps directly, with no swap and no triplets.
  proposed-c: The cascade, with a classifier on the generator's pattern code.
  proposed-s: The cascade, with a classifier on the refiner's.
  proposed-cs: The cascade, with a classifier on both. This is the paper's method.
imu_position:
  source-only: The network with no critic. It learns at the other positions, and hopes.
  dann: One critic, for all the sources together.
  ms-dann: "The paper's method: a critic for each source."
  invariant: "Ours: channels that no turn of the sensor changes. It uses nothing from the target."
  target-labels: >-
    The network trained on the target's own labels. It shows what adapting could give, but it has
    only one position's data, so others can pass it.
phone_anomaly:
  svm: "The paper's baseline: a support vector machine on the whole cycle."
  seq2seq-cnn: "The paper's method: a CNN on the state of an LSTM autoencoder."
  prediction-error: >-
    The paper's first attempt. An LSTM guesses each next sample, and an SVM reads the size and
    spread of its errors.
  one-class: >-
    Ours, and the only one that needs no anomalous walk: the distance to the five nearest normal
    cycles, with a threshold that lets 5% of normal ones raise an alarm.
benchmark:  # short enough for a leaderboard, with the chapter that teaches each
  bone-net: CNN on five bones (ours)
  example: nearest mean swing (yours)
  linear: regression on joint statistics (ch. 3)
  skeleton-cnn: CNN on joints (ch. 3)
  linear-cosines: regression on bone directions (ch. 4)
  nguyen: errors of a normal-only model (ch. 4)
  agfv: sixteen VAEs (ch. 4)
  linear-cycle: regression on cycles (ch. 5)
  svm-angle: SVM on angles (ch. 5)
  lstm-angle: LSTM on angles (ch. 5)
  lstm-xyz: LSTM on joints (ch. 5)
  pattern-only: one-encoder autoencoder (ch. 5)
  ccsa: CNN with aligned people (ch. 5)
  epi-fcr: CNN trained in episodes (ch. 5)
  proposed: two-encoder autoencoder (ch. 5)
  st-gcn: graph network on joints
  minirocket: random kernels and ridge
  skeleton-gru: {is: GRU on joints (ch. 3), variant: true}
  skeleton-inception: {is: Inception network on joints (ch. 3), variant: true}
  bone-net-all-bones: {is: "14 bones, with the feet, spine and head", variant: true}
  bone-net-positions: {is: joints in metres, variant: true}
  bone-net-no-motion: {is: no frame differences, variant: true}
  bone-net-no-mirror: {is: no mirror images, variant: true}
  bone-net-one-walker: {is: no change of tempo or swing, variant: true}
  bone-net-one-camera: {is: no faults of camera or tracker, variant: true}
  bone-net-plain: {is: random crops only, variant: true}
patients:
  speed-only: {is: Logistic regression on the walking speed alone., needs: [speed_m_s]}
  age-only: {is: Logistic regression on the age alone., needs: [age]}
  linear: Logistic regression on the rhythm and each sensor's load; on plates, on the whole stance.
  forest: A forest of decision trees on the same numbers.
  cnn: A small CNN on the forces.
  cnn-adversary: {is: "The CNN, with a critic that tries to name the study.", needs: [force, study]}
  together: The mean probability of cnn, linear and, where there is a speed, speed-only.
  cnn-wide: {is: "The CNN twice as wide, trained for twice as long.", variant: true}
  together-wide: {is: The mean with that CNN in place of the small one., variant: true}
  chosen: {is: Whichever of the designs that read the forces does best within the training people., variant: true}
