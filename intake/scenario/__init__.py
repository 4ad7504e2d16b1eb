"""A drill's tables, 状況付与一覧表 and 人的被害推計, as controllers save them."""
