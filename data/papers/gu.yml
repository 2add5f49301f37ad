# Gu et al., IEEE Transactions on Neural Networks and Learning Systems, 2021: Tables I and II and
# section V-C4, in percent. Their recordings are not public.
accuracy:
  mocap: {svm-angle: 85.45, lstm-angle: 89.51, lstm-xyz: 91.90, pattern-only: 85.34, ccsa: 92.81,
          epi-fcr: 92.50, proposed: 95.72}
  rgbd: {lstm: 52.55, pattern-only: 52.67, ccsa: 56.20, epi-fcr: 57.07, sm-cs: 52.42, cm-dm: 56.56,
         proposed-c: 49.34, proposed-s: 60.63, proposed-cs: 62.42}
  emg: {lstm: 43.67, pattern-only: 43.45, ccsa: 44.30, epi-fcr: 45.59, sm-cs: 43.67, cm-dm: 47.69,
        proposed-c: 55.16, proposed-s: 57.58, proposed-cs: 60.75}
per_class:  # precision, recall and F1 of Proposed, or of Proposed-CS
  mocap:
    normal: [94.98, 93.11, 94.04]
    supination: [95.55, 92.71, 94.11]
    pronation: [93.41, 95.04, 94.22]
    toe-in: [98.71, 98.65, 98.43]
    toe-out: [97.20, 99.00, 97.48]
  rgbd:
    normal: [57.66, 54.17, 55.86]
    supination: [46.22, 57.83, 51.38]
    pronation: [48.98, 48.29, 48.63]
    toe-in: [87.10, 76.37, 81.38]
    toe-out: [79.20, 73.89, 76.46]
  emg:
    normal: [46.99, 43.01, 44.91]
    supination: [51.77, 56.88, 54.11]
    pronation: [60.20, 47.16, 52.89]
    toe-in: [71.37, 76.18, 73.69]
    toe-out: [68.65, 76.69, 72.45]
fine_tuned_emg: 74.3
