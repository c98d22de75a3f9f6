UNFOLD = {
    "SIDEBAR": {"navigation": "cwrportal.staff.navigation.sidebar"},
    "COLORS": {  # The portal's indigo. Unfold writes links in 600, and in 500 on a dark page.
        "primary": {
            "50": "#eeedfc",
            "100": "#e0e0fb",
            "200": "#c9cbfd",
            "300": "#b8bbff",
            "400": "#a9adff",
            "500": "#9397fa",
            "600": "#4338ca",
            "700": "#3a30ad",
            "800": "#312a8c",
            "900": "#25274a",
            "950": "#14152e",
        }
    },
}
