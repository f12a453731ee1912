"""What is the resistance in broken ice of each concentration and floe size?"""
