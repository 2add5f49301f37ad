# Jeon, Lee and Koo, IEEE Journal of Biomedical and Health Informatics, 2022: Tables I and II and
# section IV. Their recordings are not public. Lists follow `features`, in percent except for `auc`.
features: [toe-out, hindfoot-valgus, pes-planus, genu-varum, forward-head]
prevalence: [25.4, 10.4, 7.2, 6.4, 3.9]
agfv:
  sensitivity: [88.9, 99.2, 98.6, 96.6, 100.0]
  specificity: [76.6, 72.6, 62.8, 49.8, 86.8]
  balanced_accuracy: [82.8, 85.9, 80.2, 73.2, 92.9]
  auc: [0.91, 0.86, 0.80, 0.76, 0.93]
nguyen:
  sensitivity: [52.9, 48.9, 57.6, 46.7, 57.0]
  specificity: [57.5, 54.0, 52.9, 42.2, 52.4]
  balanced_accuracy: [55.2, 51.5, 55.2, 44.4, 54.7]
  auc: [0.55, 0.49, 0.54, 0.46, 0.60]
specificity_at_95: [67.5, 73.7, 63.7, 50.5, 86.2]
equal_error: [80.9, 76.6, 73.6, 68.6, 88.1]
vote: [81.2, 85.9, 80.0, 71.3, 92.2]
