from django.urls import URLPattern, path

from cwrportal.portal.iswc import asking, orders

routes: list[URLPattern] = [
    path("iswcs/", asking.lacking, name="iswcs"),
    path("iswcs/ask/", asking.ask, name="request_iswcs"),
    path("iswcs/requests/", orders.order_list, name="iswc_orders"),
    path("iswcs/requests/<int:pk>/", orders.order_page, name="iswc_order"),
    path("iswcs/requests/<int:pk>/file/", orders.order_file, name="iswc_order_file"),
    path("iswcs/answers/", orders.import_file, name="import_iswc_answers"),
    path("iswcs/answers/<int:pk>/", orders.imported, name="iswc_import"),
]
