# Embeds the style sheet and the script in the HTML, so that the page is a single file. Run this
# script in the build folder.
cmake_minimum_required(VERSION 3.21)
file(READ ${CMAKE_CURRENT_LIST_DIR}/../page.css style)
file(READ page.js script)
file(READ ${CMAKE_CURRENT_LIST_DIR}/../page.html page)
string(REPLACE "@VERSION@" "${VERSION}" page "${page}")
string(REPLACE "<link rel=\"stylesheet\" href=\"page.css\">" "<style>\n${style}</style>" page "${page}")
string(REPLACE "<script src=\"page.js\">" "<script>\n${script}" page "${page}")
file(WRITE is31sim.html "${page}")
