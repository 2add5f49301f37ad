# What each chapter's report says in words. Every sentence must hold for anybody's data.
#   title, question   head the page.
#   baseline          is the method that the best is set against; a `ceiling` cannot be the best.
#   each, counts      what one score behind the mean belongs to (a person, if not said), and what
#                     the score counts. `chance` is for a balanced accuracy of yes or no.
#   paper             is whose methods these are.
#   held_out          is a limit, for each protocol if they differ.
#   designed_on       is a limit for runs on that registered data set alone.
gait_data:
  title: Gait report
  question: What do the strides measure, and how much do they differ?
  limits:
    - This is a measurement and no diagnosis. Only a clinician can say what a difference means.
    - A few strides are a small sample. Events were detected by a rule that was checked mostly on healthy walking.
honest_evaluation:
  title: How much the split decides the score
  question: How well does a nearest neighbour name these labels, and how much of that is a leak or a shortcut?
  baseline: trial-length
  counts: nearest-window is scored on windows of one second, and trial-length on whole recordings.
  held_out:
    subject: The result holds out whole people. The figures for the other splits leak, on purpose.
    paper: The result deals windows of one walk to both sides, as many papers do. It overstates what a new person would get.
  limits:
    - A nearest neighbour is pure memory. Other models leak too, but by other amounts.
    - No way of splitting one study says how a model does in a clinic.
skeleton_pressure:
  paper: Barbiero and Zane
  title: Naming the gait of a new person
  question: Can a network name the label of a walk by someone it has never seen, and does it beat a linear model?
  baseline: linear
  counts: A score is the share of a person's recordings that get the right label.
  held_out:
    subject: Whole people are held out, but the room and the sensors are not.
    paper: The scored person picks the epoch, as in Barbiero and Zane's paper. That flatters the networks.
  limits:
    - &closed This is no diagnosis. A model must answer with one of these labels, whatever it sees.
    - If a fault is always on the same side, a model may learn the side. The networks train on mirror images too; the baseline does not.
anomalous_features:
  paper: Jeon, Lee and Koo (2022)
  title: Finding features of gait in a new person
  question: From one stride, can each feature be found in people whom the model has never seen?
  baseline: linear
  each: quarter of the people
  chance: 0.5
  counts: Balanced accuracy is the mean of sensitivity and specificity. It counts gait cycles, and is averaged over the features.
  held_out:
    subject: Whole people are held out, from the autoencoders too, and thresholds come from the training people.
    paper: The two operating points are read off the scored people, as in Jeon et al.'s paper. That flatters them.
  limits:
    - Precision depends on how common a feature is, and falls where it is rarer than here.
    - A score is neither a severity nor a probability, and a feature is not a disease.
cross_subject:
  paper: Gu et al. (2021)
  title: Telling the gait from the person
  question: Does separating who walks from how they walk help to name a new person's gait, and can a gait be moved on to their body?
  baseline: linear
  counts: A score is the share of a person's gait cycles that get the right label.
  held_out: Whole people are held out, but the room and the sensors are not.
  designed_on:
    jun-azure: proposed-bones and proposed-augmented are the best of 20 designs on people 1 to 6 of this data set.
  limits:
    - *closed
    - A retargeted walk shows how the training people changed. It does not predict how this person would walk if they were ill.
    - The pattern code is not anonymous. It may still tell people apart.
cross_modal:
  paper: Gu et al. (2021)
  title: A good sensor teaching a poor one
  question: Is a gait named better from a noisy sensor if a clean one was there in training?
  baseline: linear
  counts: A score is the share of a person's gait cycles, or footprints, that get the right label, averaged over the noisy sensors.
  held_out: Whole people are held out, except in fine-tuning. The timing of the cycles comes from labelled events or the clean sensor.
  limits:
    - *closed
    - A generated skeleton is no measurement. Much of it is the average training stride.
imu_position:
  paper: Mu et al. (2020)
  title: A sensor in a new position
  question: How well does a model do with a sensor worn where it has no labels, and does adapting to that position help?
  baseline: source-only
  ceiling: target-labels
  each: position
  counts: A score counts short stretches of a walk, or frames for the task phase.
  held_out:
    subject: Both a position and some people are held out.
    paper: Only the position is held out. The same people are on both sides, as in Mu et al.'s paper.
  designed_on:
    dsads: The channels of invariant were designed on part of this data set.
  limits:
    - Adapting needs unlabelled recordings from the new position, with the same mix of labels.
    - Without labels at a position, nobody can tell whether adapting to it has failed.
    - A few positions say little about the next one.
phone_anomaly:
  paper: Bonetto et al. (2019)
  title: Finding one person's unusual strides
  question: Can a model of one person's usual walk tell which of their strides are unusual?
  baseline: svm
  chance: 0.5
  counts: Balanced accuracy is the mean of sensitivity and specificity, and counts gait cycles.
  held_out:
    subject: Each person has a model of their own. Whole walks are held out, but not whole days.
    paper: Cycles of one walk are on both sides, as in Bonetto et al.'s paper. That flatters every method.
  limits:
    - Unusual is not ill. New shoes, a bag or another pocket change the signal too.
    - At 3,000 strides a day, a specificity of 99% still gives 30 false alarms.
benchmark:
  title: Which method names these gaits best
  question: Which method best names the label of a walk by someone it has never seen?
  baseline: linear
  counts: A score is the share of a person's recordings that get the right label.
  held_out:
    subject: Whole people are held out.
    paper: For st-gcn and the skeleton networks, the scored people pick the epoch. That flatters them.
  designed_on:
    jun-azure: &ten bone-net is the best of ten designs, which were tried on this data set.
    jun-kinect2: *ten
  limits:
    - *closed
    - Each rival had one try, with little or no augmentation. The table ranks recipes, and not the ideas behind them.
    - bone-net reads the trunk, thighs and shanks, and is blind to the feet.
patients:
  title: Patients and controls
  question: Does the force under the feet tell a new patient from a control, and how much of that is their speed?
  baseline: linear
  each: tenth of the people
  counts: Balanced accuracy is the mean of the share of patients found and the share of controls cleared.
  held_out:
    subject: Whole people are held out, and each gets one answer. The sensors are not held out.
    paper: The result deals windows of one walk to both sides. It overstates what a new person would get.
  limits:
    - This is no diagnosis. Telling known patients from healthy controls is easier than a doctor's task.
    - The probabilities hold only where patients are as common as in this data.
