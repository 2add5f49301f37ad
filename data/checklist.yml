# The checklist of the chapter on honest evaluation, and each later chapter's answers. An answer
# with the keys `subject` and `paper` depends on the protocol. The data and seeds come from the run.
questions:
  apart: Is what will be new in use also new in the test?
  chosen: Was every choice made without the scored data?
  baseline: Is there a plain baseline on the same folds?
  shortcut: What could give the label away?
  unit: What does one score count?
  sure: How sure is it?
skeleton_pressure:
  apart: Yes, whole people are held out. The room and the camera are not.
  chosen:
    subject: Yes. Another person picks the epoch, and the short recipe was chosen on other simulated people.
    paper: No. The scored person picks the epoch, as in the paper.
  baseline: Logistic regression, for each sensor.
  shortcut: The side of a limp, which the mirror test exposes. A fixed window hides a trial's length.
  unit: Trials.
  sure: Intervals resample people.
anomalous_features:
  apart: Yes, a quarter of the people at a time, from the VAEs too.
  chosen:
    subject: Yes. Thresholds come from training people, and the schedule from other simulated ones.
    paper: No. The two operating points are read off the scored people, as in the paper.
  baseline: Logistic regression.
  shortcut: Rarity, since "no" is nearly always right. So we report balanced accuracy.
  unit: Gait cycles; or, in a vote, one person in one gait.
  sure: Intervals resample people.
cross_subject:
  apart: Yes, whole people are held out. The k-fold figures leak, on purpose.
  chosen: Within a run, yes. But our two variants are the best of 20 designs on people 1 to 6 of jun-azure.
  baseline: Logistic regression and the paper's rivals; for retargeting, the animator.
  shortcut: The walker's identity, which the probes measure.
  unit: Gait cycles.
  sure: Intervals resample people, and methods are compared person by person.
cross_modal:
  apart: Yes, whole people are held out, except in fine-tuning.
  chosen: Within a run, yes. The networks' settings are those of the last chapter, and the rate of fine-tuning was chosen on simulated people.
  baseline: Logistic regression; for generation, the mean cycle and ridge regression.
  shortcut: The cycles' timing, which comes from labelled events or from the clean signal.
  unit: Gait cycles, or trials for footprints.
  sure: Intervals resample people.
imu_position:
  apart:
    subject: Yes, both a position and some people are held out.
    paper: Only the position. The same people are on both sides, as in the paper.
  chosen: Within a run, yes. But the invariant channels were designed on part of dsads, and the simulated limps were chosen because the method works on them.
  baseline: No linear one. The same network without adaptation; and, as a ceiling, labels from the new position.
  shortcut: In dsads, the magnetometer and rows of zeros. Neither reaches a method.
  unit: Short stretches of a walk, or frames for the phase.
  sure: A fold is a position, and a few positions say little about the spread.
phone_anomaly:
  apart:
    subject: Yes. A model is for one person, so whole walks are held out, and then whole anomalies.
    paper: No. Cycles of one walk are on both sides, as in the paper.
  chosen: For the classifiers, yes. The contact detector was chosen on the walks that score it.
  baseline: An SVM, and the nearest normal cycles.
  shortcut: Other cycles of the same walk, which shuffling lets through.
  unit: Gait cycles.
  sure: Intervals resample people. With one person there is none.
benchmark:
  apart: Yes, whole people. With train_on the camera too, though the two Kinect sets may share people.
  chosen:
    subject: Within a run, yes. But bone-net is the best of ten designs, three of them scored on everyone.
    paper: No. For st-gcn and the skeleton-* networks, the scored people pick the epoch.
  baseline: Logistic regressions, and MiniRocket.
  shortcut: The side of a limp and the walking speed. bone-net's training blunts both; most rivals' does not.
  unit: Trials, for every method.
  sure: Intervals resample people, and tests pair them. Fewer than five people give no interval.
patients:
  apart:
    subject: Yes, whole people, after an audit for repeats; and then whole studies. The insoles are not.
    paper: No. Windows of one walk are on both sides. The other splits are run too.
  chosen: For the method chosen, yes. Each other method is one fixed design of seven, so the best of them is partly lucky.
  baseline: Logistic regression on the strides, on the speed and on the age.
  shortcut: Speed, age and the study. Each is scored alone or held out.
  unit: People; or windows, where they are dealt at random.
  sure: Intervals resample people.
