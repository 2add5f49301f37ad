from .own_body import retargeted_figure as retargeted_figure
from .retargeting import RetargetingWidget as RetargetingWidget
from .retargeting import explore_retargeting as explore_retargeting
from .retargeting import retargeting_figure as retargeting_figure
