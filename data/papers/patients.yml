# Accuracy in percent.
# gaitpdb: El Maachi, Bilodeau and Bouachir 2020, per file, on all 306 walks.
gaitpdb: {accuracy: 98.7}
# slijepcevic: patient or control, per trial, with people held out. These are the scores stored in
# the authors' repository; we have not seen the paper's table. `accuracy` is the best of them.
slijepcevic: {accuracy: 88.1, SVM: 88.1, MLP: 87.6, CNN: 86.1}
